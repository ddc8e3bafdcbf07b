"""Readers for other systems' files. Nothing here touches the database."""
