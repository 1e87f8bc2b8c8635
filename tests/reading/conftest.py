import pytest

from tests.reading.own_experiments import FILES
from tests.reports.own_course import course_with


@pytest.fixture(scope="session")
def own_course(tmp_path_factory):
    return course_with(tmp_path_factory.mktemp("course"), **FILES)
