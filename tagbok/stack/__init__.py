"""Starting and stopping the processes that make up an installation."""
