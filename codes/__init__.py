"""The engineering: facts in, an explained result out. Needs no Django settings, database or request."""
