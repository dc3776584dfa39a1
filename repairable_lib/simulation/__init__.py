"""Stock moved event by event. Nothing here calls a cost formula."""
