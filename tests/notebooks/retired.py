"""What a released lesson used, and no lesson uses now. Learners' copies still need all of it.

An exercise that moves to another lesson takes a new label there, and its old label is listed here.
"""

CORE_EXERCISES = ["2.4", "5.2", "6.2", "6.4", "6.6"]

LATER_EXERCISES = ["11.5"]

EXERCISES = CORE_EXERCISES + LATER_EXERCISES

EXPLORERS = ["sensitivity"]
