SENTENCES: dict[str, object] = {
    "title.imported": "",
    "prediction.imported": "",
    "routing.imported": "",
}
