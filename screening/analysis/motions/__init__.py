"""Ground-motion suites that engineers upload, and curves fitted to counts from another program."""
