"""Find parameter files, check them, execute what is out of date, and publish."""
