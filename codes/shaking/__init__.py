"""One earthquake: its shaking at many sites, and what that does to their buildings."""
