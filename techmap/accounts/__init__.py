"""Users, sign-in and their roles."""
