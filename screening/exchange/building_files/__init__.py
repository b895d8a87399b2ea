"""What is particular to importing a list of buildings, and correcting a record that came from one."""
