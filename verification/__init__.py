"""The long checks that scripts/verify runs."""
