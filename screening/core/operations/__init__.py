"""Running the app: serving, health, start-up checks and logs."""
