"""Mark answers and working. A line of working goes through four stages, which `working` runs.

    statements   what was read, and what was a remark; `steps` has each link of it
    roles        is a statement an assumption, a definition or a claim?
    truth        is it proved, refuted or neither, with the least that is `unstated`?
    reasons      the words for what was found

No stage calls an earlier one, or reads another's English. `answers` and `derivations` compare the
marked working with what an exercise asks for.
"""
