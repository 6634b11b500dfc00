-- A database as release 1.0.0 wrote it. Never change this file.
PRAGMA application_id = 1128813124;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE instances (
  id INTEGER PRIMARY KEY,
  key INTEGER NOT NULL UNIQUE,
  name TEXT NOT NULL,
  superseded INTEGER NOT NULL DEFAULT 0,  -- another graph now has this name
  family TEXT NOT NULL,   -- or 'file' or 'command'
  params TEXT NOT NULL,
  settings TEXT NOT NULL, -- the same, one name=value to a line
  seed INTEGER,
  hash INTEGER,           -- of the packed graph; NULL if it could not be made
  n INTEGER, m INTEGER,
  omega INTEGER,          -- NULL unless chordal
  scale INTEGER NOT NULL, -- stored weights are the file's times this power of ten
  graph BLOB);
INSERT INTO "instances" VALUES(1,1691287110036236348,'jobs.csv',0,'file','','',NULL,517432531170021232,3,2,2,100,X'0302020301960102C801014B010161006200630000C0100040C02800C020C03000');
INSERT INTO "instances" VALUES(2,5400773536281803320,'tree n=6 #1',0,'tree','n=6 weights=unit','n=6
weights=unit
',5274192906525198,4190777095871927152,6,5,2,1,NULL);
CREATE TABLE outputs (
  experiment TEXT NOT NULL,
  kind TEXT NOT NULL,     -- 'table' or 'plot'
  name TEXT NOT NULL,
  position INTEGER NOT NULL,  -- of the section in its file
  key TEXT, value TEXT);
INSERT INTO "outputs" VALUES('old','table','sizes',1,'rows','n');
CREATE TABLE runs (
  id INTEGER PRIMARY KEY,
  instance INTEGER NOT NULL REFERENCES instances,
  key INTEGER NOT NULL,
  launch INTEGER NOT NULL REFERENCES launches,
  for_reference INTEGER NOT NULL,  -- not of the grid: it only supplies a bound
  instance_set TEXT NOT NULL, label TEXT NOT NULL, algorithm TEXT NOT NULL,
  problem TEXT NOT NULL, kind TEXT NOT NULL,
  params TEXT NOT NULL, settings TEXT NOT NULL, command TEXT,
  k INTEGER, eps REAL, c REAL, repeat INTEGER NOT NULL, seed INTEGER NOT NULL,
  time_limit REAL, memory_limit_kb INTEGER,
  status TEXT NOT NULL,
  objective INTEGER, bound INTEGER, lp_value REAL,  -- times the instance's scale
  guarantee REAL, in_expectation INTEGER NOT NULL,
  seconds REAL, wall_seconds REAL, cpu_seconds REAL, peak_kb INTEGER,
  details TEXT NOT NULL, message TEXT,
  solution TEXT,          -- a JSON array: the colour of each vertex
  UNIQUE (instance, key));
INSERT INTO "runs" VALUES(1,1,5915538253732726558,1,0,'mine','msc-greedy','msc-greedy','msc','approximation','complete=off polish=off','polish=off
complete=off
',NULL,NULL,NULL,NULL,1,8937023594499727,600.0,NULL,'ok',625,NULL,NULL,4.0,0,1.061500006471760571e-05,6.74934000016946811228e-04,0.000234,1320,'{}',NULL,'[1,2,1]');
INSERT INTO "runs" VALUES(2,1,4398048995758295575,1,0,'mine','mkcs-ilp','mkcs-ilp','mkcs','exact','complete=off k=1 model=reduced','k=1
model=reduced
complete=off
',NULL,1,NULL,NULL,1,2968991118109608,600.0,NULL,'optimal',225,225,NULL,1.0,0,4.84520001009514089673e-05,5.9047390000159793999e-03,0.000526,1320,'{}',NULL,'[1,0,1]');
INSERT INTO "runs" VALUES(3,2,645759238362677197,1,0,'tree','msc-greedy','msc-greedy','msc','approximation','complete=off polish=off','polish=off
complete=off
',NULL,NULL,NULL,NULL,1,1858090732857056,600.0,NULL,'ok',8,NULL,NULL,4.0,0,1.79170001501915976405e-05,1.10606599992024712264e-03,0.000319,1320,'{}',NULL,'[2,1,1,1,2,1]');
INSERT INTO "runs" VALUES(4,2,8180456700465430722,1,0,'tree','mkcs-ilp','mkcs-ilp','mkcs','exact','complete=off k=1 model=reduced','k=1
model=reduced
complete=off
',NULL,1,NULL,NULL,1,8589222757253710,600.0,NULL,'optimal',4,4,NULL,1.0,0,2.60279998656187672168e-05,4.59544000023015541955e-04,0.000237,1320,'{}',NULL,'[0,1,1,1,0,1]');
INSERT INTO "runs" VALUES(1000000001,1,1485981907888381859,1,1,'mine','reference','msc-lagrange','msc','approximation','complete=off gap=0.0001 polish=off simd=on','gap=0.0001
simd=on
polish=off
complete=off
',NULL,NULL,NULL,NULL,1,1,600.0,NULL,'ok',625,550,NULL,NULL,0,2.8535499995996360667e-04,1.46185499988860101439e-03,0.000605,1448,'{"stop":"converged","steps":1000,"certified_gap":0.13636363636363635}',NULL,'[1,2,1]');
INSERT INTO "runs" VALUES(1000000003,2,1485981907888381859,1,1,'tree','reference','msc-lagrange','msc','approximation','complete=off gap=0.0001 polish=off simd=on','gap=0.0001
simd=on
polish=off
complete=off
',NULL,NULL,NULL,NULL,1,1,600.0,NULL,'optimal',8,8,NULL,NULL,0,4.06510002903814893215e-05,2.83066400015741237439e-03,0.000355,1448,'{"stop":"gap","steps":25,"certified_gap":0}',NULL,'[2,1,1,1,2,1]');
CREATE TABLE launches (
  id INTEGER PRIMARY KEY,
  key INTEGER NOT NULL UNIQUE,
  experiment TEXT NOT NULL,
  started TEXT NOT NULL,  -- UTC
  spec_path TEXT,
  spec TEXT,              -- the experiment file
  folder TEXT,            -- where its commands run
  shard TEXT,             -- I/N
  jobs INTEGER,
  planned INTEGER,        -- runs of the grid, or of this shard
  stored INTEGER,         -- how many of those the database held at its last commit
  version TEXT, git_commit TEXT, compiler TEXT, flags TEXT, libraries TEXT,
  cpu TEXT, host TEXT, system TEXT);
INSERT INTO "launches" VALUES(1,1734710885651198671,'old','2026-12-20 01:16:02.216','old.ini','[instances.mine]
files = jobs.csv
[instances.tree]
n = 6
[algorithm.msc-greedy]
[algorithm.mkcs-ilp]
k = 1
[table.sizes]
rows = n
',NULL,NULL,2,4,4,'1.0.0','unknown','cc','-O2 -g','GLPK 5.0, SQLite 3.40.1, zlib 1.2.13','a CPU',NULL,NULL);
CREATE INDEX instances_by_name ON instances (name);
CREATE INDEX runs_by_question ON runs (instance, problem, k, objective, bound);
CREATE VIEW best_known AS
SELECT instance, problem, k, first_run, objective, bound,
  CASE WHEN (CASE problem WHEN 'msc' THEN objective < bound ELSE objective > bound END)
    THEN NULL ELSE bound END AS reference
FROM (SELECT instance, problem, k, min(id) AS first_run,
  CASE problem WHEN 'msc' THEN min(objective) ELSE max(objective) END AS objective,
  CASE problem WHEN 'msc' THEN max(bound) ELSE min(bound) END AS bound
  FROM runs GROUP BY instance, problem, k);
CREATE VIEW run_results AS
SELECT s.experiment, CASE WHEN i.superseded THEN printf('%s@%08x', i.name, i.key & 0xffffffff) ELSE i.name END AS instance,
  i.family, i.n, i.m, i.omega, r.algorithm, r.params, r.k, r.eps, r.c, r.seed, r.status,
  CASE i.scale WHEN 1 THEN r.objective ELSE 1.0 * r.objective / i.scale END AS objective,
  CASE i.scale WHEN 1 THEN r.bound ELSE 1.0 * r.bound / i.scale END AS bound,
  CASE i.scale WHEN 1 THEN b.reference ELSE 1.0 * b.reference / i.scale END AS reference,
  CASE WHEN b.reference = b.objective THEN 'optimum'
    WHEN b.reference IS NOT NULL THEN 'bound' END AS reference_kind,
  CASE WHEN r.objective = b.reference THEN 1.0 ELSE 1.0 * r.objective / b.reference END AS ratio,
  r.guarantee, r.seconds, r.peak_kb,
  r.id AS run, i.id AS instance_id, r.label, r.instance_set, i.params AS instance_params,
  r.problem, r.kind, r.repeat, r.lp_value / i.scale AS lp_value,
  CASE WHEN r.lp_value = b.reference THEN 1.0 ELSE 1.0 * r.lp_value / b.reference END AS lp_ratio,
  r.in_expectation, r.details, r.message, r.wall_seconds, r.cpu_seconds, s.cpu,
  printf('%s %s, %s, %s', s.version, s.git_commit, s.compiler, s.flags) AS build,
  i.seed AS instance_seed, r.time_limit
FROM runs r JOIN instances i ON i.id = r.instance JOIN launches s ON s.id = r.launch
  LEFT JOIN best_known b ON b.instance = r.instance AND b.problem = r.problem AND b.k IS r.k
WHERE NOT r.for_reference;
CREATE VIEW reference_sources AS
SELECT CASE WHEN i.superseded THEN printf('%s@%08x', i.name, i.key & 0xffffffff) ELSE i.name END AS instance,
  i.id AS instance_id, b.problem, b.k, CASE i.scale WHEN 1 THEN b.reference ELSE 1.0 * b.reference / i.scale END AS reference,
  CASE WHEN b.reference = b.objective THEN 'optimum' ELSE 'bound' END AS reference_kind,
  r.id AS run, r.algorithm, r.params, r.status, r.for_reference
FROM best_known b JOIN instances i ON i.id = b.instance
  JOIN runs r ON r.id = (SELECT min(id) FROM runs WHERE instance = b.instance
    AND problem = b.problem AND k IS b.k AND bound = b.reference);
COMMIT;
