"""What a released lesson used, and no lesson uses now. Learners' copies still need all of it.

An exercise that moves to another lesson takes a new label there, and its old label is listed here.
"""

CORE_EXERCISES = []

LATER_EXERCISES = ["11.5"]

EXERCISES = CORE_EXERCISES + LATER_EXERCISES

EXPLORERS = ["sensitivity"]
