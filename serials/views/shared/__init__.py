"""This package holds what several views need. Views import from here, and never from each other."""
