"""Reads and writes other systems' files. Nothing here touches the database."""
