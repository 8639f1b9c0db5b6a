def pytest_addoption(parser):  # noqa: ANN001, ANN201
    parser.addoption("--campaign", type=int, default=40, help="seeds for each random test")
