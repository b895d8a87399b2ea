"""KoboToolbox and ODK: the questionnaire for them, and their exports."""
