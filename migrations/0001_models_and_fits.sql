CREATE TABLE models (
    name text PRIMARY KEY CHECK (name <> '' AND name NOT LIKE '%@%'),
    -- Counts up for ever, so that name@version never comes to mean another model.
    last_version integer NOT NULL CHECK (last_version >= 1),
    -- Null only until the first activation of a name that began as a fit.
    active_version integer
);

CREATE TABLE model_versions (
    name text REFERENCES models,
    version integer CHECK (version >= 1),
    -- Of the card, the embeddings and the scores, as stored. It is checked at every load.
    checksum text NOT NULL,
    origin text NOT NULL CHECK (origin IN ('bundled', 'pushed', 'fitted')),
    -- json and not jsonb, here and below: the checksum needs the text exactly as it was written.
    card json NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (name, version)
);

ALTER TABLE models ADD FOREIGN KEY (name, active_version) REFERENCES model_versions;

-- A row for each thing that a model calibrates: its depth region, its band, each summary.
CREATE TABLE embeddings (
    name text,
    version integer,
    -- region, band or summary:NAME
    target text,
    position integer NOT NULL CHECK (position >= 1),
    embedding json NOT NULL,
    tolerance json NOT NULL,
    PRIMARY KEY (name, version, target),
    UNIQUE (name, version, position),
    FOREIGN KEY (name, version) REFERENCES model_versions ON DELETE CASCADE
);

CREATE TABLE calibration_scores (
    name text,
    version integer,
    target text,
    -- 1 is the smallest score, which is the most typical person.
    rank integer CHECK (rank >= 1),
    -- Postgres sorts NaN above Infinity, so these refuse it too.
    score double precision NOT NULL CHECK (score > '-Infinity' AND score < 'Infinity'),
    cumulative_weight double precision NOT NULL
        CHECK (cumulative_weight >= 0 AND cumulative_weight < 'Infinity'),
    PRIMARY KEY (name, version, target, rank),
    FOREIGN KEY (name, version, target) REFERENCES embeddings ON DELETE CASCADE
);

-- The bundled models offered so far, so that one that an operator deleted does not come back.
CREATE TABLE seeded_models (
    checksum text PRIMARY KEY
);

CREATE TABLE fit_jobs (
    id uuid PRIMARY KEY,
    status text NOT NULL DEFAULT 'queued'
        CHECK (status IN ('queued', 'running', 'succeeded', 'failed')),
    -- As the fit command takes them: {--x=age,--y=q0*}.
    flags text[] NOT NULL,
    upload bytea,
    attempts integer NOT NULL DEFAULT 0 CHECK (attempts >= 0),
    -- A worker keeps moving this on. Once it has passed, another may take the job.
    lease_until timestamptz,
    progress json,
    name text,
    version integer,
    error text,
    created_at timestamptz NOT NULL DEFAULT now(),
    finished_at timestamptz,
    FOREIGN KEY (name, version) REFERENCES model_versions MATCH FULL ON DELETE CASCADE,
    CONSTRAINT upload_is_deleted_at_the_end CHECK ((upload IS NULL) = (finished_at IS NOT NULL)),
    CONSTRAINT ended_has_time CHECK ((status IN ('succeeded', 'failed')) = (finished_at IS NOT NULL)),
    CONSTRAINT running_has_lease CHECK ((status = 'running') = (lease_until IS NOT NULL)),
    CONSTRAINT succeeded_has_model CHECK ((status = 'succeeded') = (version IS NOT NULL)),
    CONSTRAINT failed_has_error CHECK ((status = 'failed') = (error IS NOT NULL))
);

-- An upload lives for minutes, so compressing it would only cost time.
ALTER TABLE fit_jobs ALTER upload SET STORAGE EXTERNAL;

CREATE INDEX fit_jobs_unfinished ON fit_jobs (created_at) WHERE finished_at IS NULL;

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'model versions are immutable: % on % is refused', TG_OP, TG_TABLE_NAME
        USING HINT = 'Push a new version, or delete an inactive one whole from model_versions.';
END $$;

CREATE TRIGGER immutable BEFORE UPDATE OR TRUNCATE ON model_versions
    EXECUTE FUNCTION refuse_change();
-- A delete that cascades from model_versions runs at depth 1, and is let through.
CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON embeddings
    WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON calibration_scores
    WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_change();

CREATE FUNCTION announce_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NOTIFY models_changed;
    RETURN NULL;
END $$;

CREATE TRIGGER announce AFTER INSERT OR UPDATE ON models EXECUTE FUNCTION announce_change();
CREATE TRIGGER announce AFTER DELETE ON model_versions EXECUTE FUNCTION announce_change();
