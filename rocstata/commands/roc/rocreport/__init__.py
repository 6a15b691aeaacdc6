"""rocreport: the tables, figure and methods of a diagnostic accuracy study."""
