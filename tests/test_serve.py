import socket

from tests.servers import Session, environment, manage, serving


def test_the_first_run_prints_a_login_and_the_demo_stays_apart(tmp_path):
    env = environment(tmp_path / "new folder")
    with serving(env) as first:
        session = Session(first.url, first.password)
        assert "No titles here yet" in session.get("/titles/")
        assert "--accent" in session.get("/static/css/serialdesk.css")

    with serving(env | {"DATABASE_URL": "postgres://nobody@127.0.0.1:1/x"}, "--demo") as demo:
        assert "Lighthouse Weekly" in Session(demo.url, demo.password).get("/titles/")

    with serving(env) as second:
        assert second.password is None
        assert "No titles here yet" in Session(second.url, first.password).get("/titles/")


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = manage(environment(tmp_path), "serve", "--port", port)
    assert f"Cannot listen on 127.0.0.1 port {port}" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_bad_setting_is_named(tmp_path):
    result = manage(environment(tmp_path, SERIALDESK_TIME_ZONE="Mars/Base"), "migrate")
    assert (result.returncode, "SERIALDESK_TIME_ZONE is 'Mars/Base'" in result.stderr) == (1, True)
