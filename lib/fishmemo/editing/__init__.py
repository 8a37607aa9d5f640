"""For the analyst at work: the live preview, and JupyterLab."""
