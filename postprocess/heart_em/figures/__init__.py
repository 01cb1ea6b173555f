"""The figures of a report. Each function takes one or more entries, and gives None if they hold nothing for it."""
