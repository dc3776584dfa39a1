import repairable_lib as lib

NUMBERS = [lib.report.PRINTED["Example 1"]["rounded"]["cost"]]
