"""Design methods for welded stiffened steel panels, judged against collapse tests.

The names in `__all__` are the public interface. The subpackages are internal, and may change between releases.
"""

import lazy_loader

# The names stand in `__init__.pyi`, where editors find them. Each is imported when it is first used, so that the
# command line starts quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
