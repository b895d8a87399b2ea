"""The migrations of apps that no longer exist. A restore replays them, so each label stays installed.

`core/migrations/0001_move_models.py` says where their models went. Add nothing here.
"""
