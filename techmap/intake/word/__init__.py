"""From a Word file to a plan of what goes where. Nothing here changes the draft."""
