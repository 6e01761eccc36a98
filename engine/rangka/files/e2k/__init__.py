"""ETABS's text models, `.e2k` and `.$et`."""
