"""Reports and files of tables: what a run did is kept in a journal, and then handed to the writers."""
