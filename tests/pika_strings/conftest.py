import pytest

from tests.pika_strings.tiers import only

# What these test is in each tier. Left alone, their short scripts would only be walked.
ON_EACH_TIER = ("test_language", "test_library", "test_numbers", "test_vectors")


@pytest.fixture
def tier(request):
    with only(request.param):
        yield


def pytest_generate_tests(metafunc):
    if metafunc.module.__name__.endswith(ON_EACH_TIER):
        metafunc.fixturenames.append("tier")
        metafunc.parametrize("tier", ["walked", "generated", "native"], indirect=True)
