import pytest

from rangka.language import Reader, set_reader
from screen import ensure_screen

HAS_SCREEN = ensure_screen()


@pytest.fixture(autouse=True)
def in_english(monkeypatch):
    """Whatever the machine is set to, and whatever the last window chose."""
    monkeypatch.setenv("RANGKA_LANGUAGE", "en")
    monkeypatch.setenv("RANGKA_DECIMAL", "point")
    yield
    set_reader(Reader())


@pytest.fixture(scope="session")
def idle_solvers():
    """A window hands its analysis process on to the next test's, as starting one takes longer than most tests."""
    return []


@pytest.fixture
def start_user(request, tmp_path, idle_solvers):
    """Opens real windows, and closes them after the test."""
    if not HAS_SCREEN:
        pytest.skip("needs a display, or Xvfb")
    request.getfixturevalue("qtbot")  # it fails the test on an exception in a Qt slot
    from user import User

    users = []

    def start(**options):
        users.append(User(tmp_path / "home", **options))
        if idle_solvers:
            job = users[-1].window.job
            job._process, job._connection = idle_solvers.pop()
        return users[-1]

    yield start
    for user in users:
        job = user.window.job
        if job._process and not (job.running or idle_solvers):
            idle_solvers.append((job._process, job._connection))
            job._process = job._connection = None
        user.leave()


@pytest.fixture
def proofreader(in_english, monkeypatch):
    """Ask for it first: windows then open in Indonesian, with a decimal comma."""
    from proofreading import Proofreader

    monkeypatch.setenv("RANGKA_LANGUAGE", "id")
    monkeypatch.setenv("RANGKA_DECIMAL", "comma")
    return Proofreader(monkeypatch)


@pytest.fixture
def user(start_user):
    return start_user()


@pytest.fixture
def building(user):
    """The user, with a framed building open: 3 x 2 bays of 6 x 5 m, and stories of 4, 3 and 3 m."""
    import rangka

    user.open(rangka.new_building([6] * 3, [5] * 2, [4, 3, 3], framing="concrete", floors=True))
    return user


@pytest.fixture
def unpainted(monkeypatch):
    """For tests that never look at the picture. Drawing it in software takes a third of their time."""
    monkeypatch.setattr("pyvistaqt.QtInteractor.paintGL", lambda plotter: None)
