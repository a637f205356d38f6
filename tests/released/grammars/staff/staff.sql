-- Makes a staff database of a million invented employees:  sqlite3 staff.db < staff.sql
CREATE TABLE departments (id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT NOT NULL, budget INTEGER);
INSERT INTO departments VALUES
  (1, 'Sales', 'London', 9000000), (2, 'Marketing', 'London', 4000000), (3, 'Research', 'Zürich', 12000000),
  (4, 'Support', 'Dublin', 2500000), (5, 'Finance', 'New York', 3000000), (6, 'Legal', 'New York', 1500000),
  (7, 'Human Resources', 'Dublin', 1000000), (8, 'Logistics', 'Rotterdam', 7000000), (9, 'Archive', 'Dublin', NULL);

CREATE TABLE employees (
  id INTEGER PRIMARY KEY, name TEXT NOT NULL, department INTEGER NOT NULL REFERENCES departments,
  manager INTEGER REFERENCES employees, title TEXT NOT NULL, salary INTEGER, age INTEGER, hired INTEGER);
WITH RECURSIVE serial(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM serial LIMIT 1000000)
INSERT INTO employees SELECT
  n, 'E' || n, 1 + n * 7919 % 10007 % 13 % 8, nullif(n / 10, 0),
  CASE n * 31 % 11 % 4 WHEN 0 THEN 'engineer' WHEN 1 THEN 'clerk' WHEN 2 THEN 'analyst' ELSE 'driver' END,
  CASE WHEN n % 97 > 0 THEN 20000 + n * 104729 % 130003 END, 18 + n * 613 % 49, 1990 + n * 389 % 35
FROM serial;

CREATE INDEX employees_by_department ON employees (department);
CREATE INDEX employees_by_manager ON employees (manager);
CREATE INDEX employees_by_name ON employees (name);
ANALYZE;
