import repairable_lib as lib

NUMBERS = [len(lib.synthetic_catalogue())]
