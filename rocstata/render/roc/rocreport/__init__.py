"""The tables and the paragraph of methods that rocreport gives."""
