"""One package for each notebook: from inputs, through models, to tables and figures."""
