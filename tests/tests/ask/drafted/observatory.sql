-- An invented observatory's log, with declared keys, one of them of two columns.
CREATE TABLE Site (SiteId INTEGER PRIMARY KEY, Name TEXT, Country TEXT, AltitudeM INTEGER);
INSERT INTO Site VALUES (1, 'Cerro Alto', 'Chile', 2700), (2, 'Monte Claro', 'Spain', 2200), (3, 'Red Mesa', 'Chile', 1800);
CREATE TABLE Telescope (TelescopeId INTEGER PRIMARY KEY, Name TEXT, SiteId INTEGER REFERENCES Site, Design TEXT,
  Aperture REAL, BuiltYear INTEGER, IsRobotic INTEGER);
INSERT INTO Telescope VALUES (1, 'Argus', 1, 'reflector', 4.1, 1998, 0), (2, 'Blink', 1, 'refractor', 0.6, 2015, 1),
  (3, 'Cyclops', 2, 'reflector', 2.5, 1984, 0), (4, 'Dipper', 2, 'Reflector', 1.2, 2019, 1), (5, 'Echo', 1, 'reflector', '', 2021, 1);
CREATE TABLE Target (Catalog TEXT, Entry INTEGER, Name TEXT, Constellation TEXT, Magnitude REAL, Distance INTEGER,
  PRIMARY KEY (Catalog, Entry));
INSERT INTO Target VALUES ('M', 1, 'Crab', 'Taurus', 8.4, 6500), ('M', 45, 'Pleiades', 'Taurus', 1.6, 444),
  ('M', 42, 'Great Nebula', 'Orion', 4.0, 1344), ('C', 1, 'Polarissima', 'Cepheus', 8.1, 5400), ('C', 45, 'Far Spiral', 'Bootes', 10.2, NULL);
CREATE TABLE Exposure (ExposureId INTEGER PRIMARY KEY, TelescopeId INTEGER REFERENCES Telescope, Catalog TEXT, Entry INTEGER,
  Date TEXT, DurationSec INTEGER, Filter TEXT, FOREIGN KEY (Catalog, Entry) REFERENCES Target);
INSERT INTO Exposure VALUES (1, 1, 'M', 1, '2022-03-04 23:10', 600, 'red'), (2, 1, 'M', 45, '2022-03-20 01:00', 60, 'blue'),
  (3, 2, 'M', 45, '2022-11-02 22:00', 60, 'blue'), (4, 3, 'C', 1, '2023-01-15 03:30', 900, 'red'),
  (5, 1, 'M', 42, '2023-02-01 21:00', 300, 'green'), (6, 4, 'M', 45, '2023-06-30 23:59', 120, 'red'),
  (7, 3, 'M', 1, '2021-12-31 23:00', 1200, 'red');
