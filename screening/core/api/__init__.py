"""What every route of the API shares. Each app has its own routes."""
