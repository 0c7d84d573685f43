import pytest
from names.project import Project


@pytest.fixture
def project(client):
    return Project(client)
