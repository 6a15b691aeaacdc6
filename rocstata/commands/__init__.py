"""The commands, a folder to a family. Each family declares its syntax in its own `grammar` folder."""
