"""Design methods for welded stiffened steel panels, judged against collapse tests."""
