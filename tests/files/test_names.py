from panelbench.files.names import safe_name


def test_file_names_from_users_text_are_plain_and_distinct():
    names = [safe_name("c", text) for text in ("../x", "x", "X", "<b>x", "試")]
    assert len({name.lower() for name in names}) == 5
    assert all(name.replace("-", "").isalnum() and name.isascii() for name in names)
