"""The web application: small Django apps, one per noun."""
