version: "2"
sql:
  - engine: postgresql
    schema: [../../migrations, river.sql]
    queries: queries
    gen:
      go:
        package: queries
        out: queries
        sql_package: pgx/v5
        emit_pointers_for_null_types: true
        omit_unused_structs: true
        omit_sqlc_version: true
        query_parameter_limit: 3
        initialisms: [id, cpu, prd]
        overrides:
          - {db_type: uuid, go_type: string}
          - {db_type: uuid, nullable: true, go_type: {type: string, pointer: true}}
          - {db_type: pg_catalog.int4, go_type: int}
          - {db_type: pg_catalog.int4, nullable: true, go_type: {type: int, pointer: true}}
          - {db_type: pg_catalog.numeric, go_type: encoding/json.Number}
          - {db_type: pg_catalog.numeric, nullable: true, go_type: {import: encoding/json, type: Number, pointer: true}}
          - {db_type: pg_catalog.interval, go_type: time.Duration}
          - {db_type: timestamptz, go_type: time.Time}
          - {db_type: timestamptz, nullable: true, go_type: {import: time, type: Time, pointer: true}}
          - {column: runs.iterations, go_type: int}
          - {column: shares.iterations, go_type: int}
          - {column: runs.status, go_type: {import: github.com/parptm/parptm/api, type: Status}}
          - {column: runs.history, go_type: {import: github.com/parptm/parptm/api, type: Improvement, slice: true}}
          - {column: runs.run_order, go_type: {import: github.com/parptm/parptm/internal/runs, type: Order}}
          - {column: runs.ending, go_type: {import: github.com/parptm/parptm/internal/runs, type: Ending, pointer: true}}
          - {column: runs.placement, go_type: {import: github.com/parptm/parptm/internal/problem, type: Placing, pointer: true}}
          - {column: runs.summary, go_type: {import: github.com/parptm/parptm/internal/schedule, type: Summary, pointer: true}}
          - {column: runs.delivery, go_type: {import: github.com/parptm/parptm/api, type: Delivery, pointer: true}}
          - {column: parptm_keys.role, go_type: {import: github.com/parptm/parptm/api, type: Role}}
          - {column: instances.outline, go_type: {import: github.com/parptm/parptm/internal/problem, type: Outline}}
          - {column: instances.baselines, go_type: {import: github.com/parptm/parptm/api, type: Baselines}}
          - {column: instances.notices, go_type: {import: github.com/parptm/parptm/api, type: Notice, slice: true}}
          - {column: batches.option_sets, go_type: {import: github.com/parptm/parptm/api, type: Options, slice: true}}
