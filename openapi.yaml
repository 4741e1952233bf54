openapi: 3.0.3
info:
  title: ParPTM
  version: "1"
  description: >-
    Puts jobs in sequence on a plant's machines, or stops on routes, with sequence-dependent
    setup times, so that total weighted tardiness is least. An instance is a stored problem, a job
    is one item to schedule, a plan is each machine's sequence, and a run is one solve. Unknown fields and parameters are errors.
    A viewer's key may GET and a planner's may do all, except where x-roles names the roles of a route.
servers: [{url: /, description: The server that gave this document.}]
security: [{}, {bearer: []}]

paths:
  /v1/solve:
    post:
      operationId: solve
      x-curl: >-
        -F file=@orders.csv
      summary: Store an instance and queue a run
      description: Answers 200, with the schedule, if the run ends within `wait` seconds, and 202 otherwise.
      parameters:
        - $ref: "#/components/parameters/Wait"
        - $ref: "#/components/parameters/IdempotencyKey"
        - {name: algorithm, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Algorithm"}}
        - {name: model, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Model"}}
        - {name: islands, in: query, description: As in Options., schema: {type: integer}}
        - {name: threads, in: query, description: As in Options., schema: {type: integer}}
        - {name: time_limit, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: iterations, in: query, description: As in Options., schema: {type: integer}}
        - {name: stall_limit, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: target, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Decimal"}}
        - {name: stop_at_bound, in: query, description: As in Options., schema: {type: string}}
        - {name: stop_at_gap, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: prove, in: query, description: As in Options., schema: {type: boolean}}
        - {name: workers, in: query, description: As in Options., schema: {type: integer}}
        - {name: seed, in: query, description: As in Options., schema: {type: integer, format: int64}}
        - {name: population_size, in: query, description: As in Options., schema: {type: integer}}
        - {name: fix_threshold, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: max_age, in: query, description: As in Options., schema: {type: integer}}
        - {name: initial_sequence, in: query, description: "Job ids, repeated or separated by commas.", schema: {type: array, items: {type: string}}}
        - {name: pinned, in: query, description: "Job ids, repeated or separated by commas.", schema: {type: array, items: {type: string}}}
        - {name: initial_plan, in: query, description: "A plan in JSON, or L1=A,C repeated for each machine.", schema: {type: array, items: {type: string}}}
        - {name: pinned_plan, in: query, description: Written like initial_plan., schema: {type: array, items: {type: string}}}
        - {name: from_run, in: query, description: As in Options., schema: {type: string}}
        - {name: pin_until, in: query, description: As in Options., schema: {type: string}}
        - {name: move_weight, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Decimal"}}
        - {name: queue, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Queue"}}
        - {name: priority, in: query, description: As in Options., schema: {type: integer}}
        - {name: labels, in: query, description: "Pairs such as team=paint, repeated or separated by commas.", schema: {type: array, items: {type: string}}}
        - {name: webhook, in: query, description: As in Options., schema: {type: string}}
        - $ref: "#/components/parameters/Name"
        - $ref: "#/components/parameters/Start"
        - $ref: "#/components/parameters/Now"
        - $ref: "#/components/parameters/TimeUnit"
        - $ref: "#/components/parameters/TimeZone"
        - $ref: "#/components/parameters/DateOrder"
        - $ref: "#/components/parameters/DecimalMark"
        - $ref: "#/components/parameters/Encoding"
        - $ref: "#/components/parameters/InitialFamily"
        - $ref: "#/components/parameters/DefaultSetup"
        - $ref: "#/components/parameters/Columns"
        - $ref: "#/components/parameters/JobsSheet"
        - $ref: "#/components/parameters/SetupsSheet"
        - $ref: "#/components/parameters/Speed"
        - $ref: "#/components/parameters/Depot"
        - $ref: "#/components/parameters/ReturnToDepot"
        - $ref: "#/components/parameters/SetupWeight"
        - $ref: "#/components/parameters/Answers"
        - $ref: "#/components/parameters/MappingName"
        - $ref: "#/components/parameters/Strict"
      requestBody: {$ref: "#/components/requestBodies/Upload"}
      responses:
        "200":
          description: The run has ended.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
        "202":
          description: The run is stored, and will get a result.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/instances:
    post:
      operationId: createInstance
      x-curl: >-
        -F file=@orders.csv
      summary: Store an instance
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/Name"
        - $ref: "#/components/parameters/Start"
        - $ref: "#/components/parameters/Now"
        - $ref: "#/components/parameters/TimeUnit"
        - $ref: "#/components/parameters/TimeZone"
        - $ref: "#/components/parameters/DateOrder"
        - $ref: "#/components/parameters/DecimalMark"
        - $ref: "#/components/parameters/Encoding"
        - $ref: "#/components/parameters/InitialFamily"
        - $ref: "#/components/parameters/DefaultSetup"
        - $ref: "#/components/parameters/Columns"
        - $ref: "#/components/parameters/JobsSheet"
        - $ref: "#/components/parameters/SetupsSheet"
        - $ref: "#/components/parameters/Speed"
        - $ref: "#/components/parameters/Depot"
        - $ref: "#/components/parameters/ReturnToDepot"
        - $ref: "#/components/parameters/SetupWeight"
        - $ref: "#/components/parameters/Answers"
        - $ref: "#/components/parameters/MappingName"
        - $ref: "#/components/parameters/Strict"
      requestBody: {$ref: "#/components/requestBodies/Upload"}
      responses:
        "201":
          description: The stored instance.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Instance"}}}
        default: {$ref: "#/components/responses/Failure"}
    get:
      operationId: listInstances
      summary: List instances, newest first
      parameters:
        - $ref: "#/components/parameters/Search"
        - {name: name, in: query, description: Only instances of this name., schema: {type: string}}
        - {name: fingerprint, in: query, description: Only instances with this fingerprint., schema: {type: string}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": {description: One page., content: {application/json: {schema: {$ref: "#/components/schemas/InstanceList"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/preview:
    post:
      operationId: previewInstance
      x-curl: >-
        -F file=@orders.csv
      x-roles: [viewer, planner]
      summary: Show what is understood of some files, and store nothing
      description: Answers 200 for files with faults too.
      parameters:
        - $ref: "#/components/parameters/Name"
        - $ref: "#/components/parameters/Start"
        - $ref: "#/components/parameters/Now"
        - $ref: "#/components/parameters/TimeUnit"
        - $ref: "#/components/parameters/TimeZone"
        - $ref: "#/components/parameters/DateOrder"
        - $ref: "#/components/parameters/DecimalMark"
        - $ref: "#/components/parameters/Encoding"
        - $ref: "#/components/parameters/InitialFamily"
        - $ref: "#/components/parameters/DefaultSetup"
        - $ref: "#/components/parameters/Columns"
        - $ref: "#/components/parameters/JobsSheet"
        - $ref: "#/components/parameters/SetupsSheet"
        - $ref: "#/components/parameters/Speed"
        - $ref: "#/components/parameters/Depot"
        - $ref: "#/components/parameters/ReturnToDepot"
        - $ref: "#/components/parameters/SetupWeight"
        - $ref: "#/components/parameters/Answers"
        - $ref: "#/components/parameters/MappingName"
        - $ref: "#/components/parameters/Strict"
      requestBody: {$ref: "#/components/requestBodies/Upload"}
      responses:
        "200": {description: The tables and the notices., content: {application/json: {schema: {$ref: "#/components/schemas/Preview"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/template:
    get:
      operationId: getTemplate
      summary: Get a filled-in workbook with every kind of table
      responses:
        "200":
          description: The workbook. It solves as it is.
          content: {application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {schema: {type: string, format: binary}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/template/fleet:
    get:
      operationId: getFleetTemplate
      summary: Get a filled-in workbook of stops and vehicles
      responses:
        "200":
          description: The workbook. It solves as it is.
          content: {application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {schema: {type: string, format: binary}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/instances/{id}:
    parameters: [{$ref: "#/components/parameters/ID"}]
    get:
      operationId: getInstance
      summary: Read an instance's summary and bounds
      responses:
        "200": {description: The instance., content: {application/json: {schema: {$ref: "#/components/schemas/Instance"}}}}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteInstance
      summary: Delete an instance
      description: Answers 409 if it has runs, unless `force` is set.
      parameters:
        - {name: force, in: query, description: Delete the instance's runs too., schema: {type: boolean}}
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Failure"}

  /v1/instances/{id}/document:
    parameters: [{$ref: "#/components/parameters/ID"}]
    get:
      operationId: getDocument
      summary: Read an instance as it was understood
      description: Sent again, it gives the same fingerprint and time unit.
      responses:
        "200": {description: The instance., content: {application/json: {schema: {$ref: "#/components/schemas/InstanceDocument"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/mappings:
    get:
      operationId: listMappings
      summary: List the stored mappings by name
      responses:
        "200": {description: All of them., content: {application/json: {schema: {$ref: "#/components/schemas/MappingList"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/mappings/{name}:
    parameters:
      - {name: name, in: path, required: true, description: The mapping's name., schema: {type: string}}
    put:
      operationId: putMapping
      x-curl: >-
        --json @mapping.json
      summary: Store a mapping, or replace it
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Mapping"}}}
      responses:
        "200": {description: It is stored., content: {application/json: {schema: {$ref: "#/components/schemas/StoredMapping"}}}}
        default: {$ref: "#/components/responses/Failure"}
    get:
      operationId: getMapping
      summary: Read a mapping
      responses:
        "200": {description: The mapping., content: {application/json: {schema: {$ref: "#/components/schemas/Mapping"}}}}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteMapping
      summary: Delete a mapping
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Failure"}

  /v1/instances/{id}/bounds/{name}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - {name: name, in: path, required: true, description: The bound's name., schema: {type: string}}
    put:
      operationId: putBound
      x-curl: >-
        --json '{"value": 900}'
      summary: Store a bound of your own
      description: It applies to earlier runs too. A published bound cannot be replaced.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/BoundRequest"}}}
      responses:
        "200": {description: The stored bound., content: {application/json: {schema: {$ref: "#/components/schemas/Bound"}}}}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteBound
      summary: Delete a bound of your own
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Failure"}

  /v1/instances/{id}/evaluate:
    parameters: [{$ref: "#/components/parameters/ID"}]
    post:
      operationId: evaluate
      x-curl: >-
        --json '{"sequence": ["A", "B"]}'
      x-roles: [viewer, planner]
      summary: Score a plan of your own
      description: An error names the jobs that are missing, unknown or repeated.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/EvaluationRequest"}}}
      responses:
        "200": {description: The score., content: {application/json: {schema: {$ref: "#/components/schemas/Evaluation"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/instances/{id}/score:
    parameters: [{$ref: "#/components/parameters/ID"}]
    post:
      operationId: scorePlan
      x-curl: >-
        --json '{"sequence": ["A", "B"]}'
      x-roles: [viewer, planner]
      summary: Score a plan of your own, without its schedule
      description: As evaluate, and much quicker for a large instance.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/EvaluationRequest"}}}
      responses:
        "200": {description: The score., content: {application/json: {schema: {$ref: "#/components/schemas/Score"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs:
    post:
      operationId: createRun
      x-curl: >-
        --json "{\"instance_id\": \"$ID\", \"options\": {\"time_limit\": 5}}"
      summary: Queue a run on a stored instance
      parameters:
        - $ref: "#/components/parameters/Wait"
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RunRequest"}}}
      responses:
        "200":
          description: The run has ended within `wait` seconds.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
        "202":
          description: The run is stored, and will get a result.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
        default: {$ref: "#/components/responses/Failure"}
    get:
      operationId: listRuns
      summary: List runs, newest first
      parameters:
        - $ref: "#/components/parameters/Search"
        - {name: instance_id, in: query, description: Only runs of this instance., schema: {type: string}}
        - {name: parent_id, in: query, description: Only runs that plan this one again., schema: {type: string}}
        - {name: batch_id, in: query, description: Only runs of this batch., schema: {type: string}}
        - {name: status, in: query, description: Only runs in this state., schema: {$ref: "#/components/schemas/Status"}}
        - {name: label, in: query, description: "A pair such as team=paint, or a key alone. All must match.", schema: {type: array, items: {type: string}}}
        - {name: created_after, in: query, description: An RFC 3339 time., schema: {type: string, format: date-time}}
        - {name: created_before, in: query, description: An RFC 3339 time., schema: {type: string, format: date-time}}
        - {name: bound, in: query, description: Only runs with a result and a bound of this name., schema: {type: string}}
        - {name: min_prd, in: query, description: The least PRD to `bound`., schema: {type: number, format: double}}
        - {name: max_prd, in: query, description: The greatest PRD to `bound`., schema: {type: number, format: double}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": {description: One page., content: {application/json: {schema: {$ref: "#/components/schemas/RunList"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs/{id}:
    parameters: [{$ref: "#/components/parameters/ID"}]
    get:
      operationId: getRun
      summary: Read a run and its best plan so far
      parameters: [{$ref: "#/components/parameters/Wait"}]
      responses:
        "200": {description: The run., content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteRun
      summary: Delete a run, ending it if need be
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs/{id}/stop:
    parameters: [{$ref: "#/components/parameters/ID"}]
    post:
      operationId: stopRun
      summary: End a run now and keep its best plan
      responses:
        "200": {description: The ended run., content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs/{id}/schedule:
    parameters: [{$ref: "#/components/parameters/ID"}]
    get:
      operationId: getSchedule
      summary: Read a run's best plan, job by job
      description: Answers 409 while the run has no plan.
      parameters:
        - {name: format, in: query, description: "Defaults to json. svg is a Gantt chart, below a map if the stops have coordinates. geojson needs latitudes and longitudes.", schema: {$ref: "#/components/schemas/ScheduleFormat"}}
      responses:
        "200":
          description: The schedule.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Schedule"}}
            text/csv: {schema: {type: string, format: binary}}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {schema: {type: string, format: binary}}
            application/geo+json: {schema: {type: string, format: binary}}
            image/svg+xml: {schema: {type: string, format: binary}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs/{id}/replan:
    parameters: [{$ref: "#/components/parameters/ID"}]
    post:
      operationId: replan
      x-curl: >-
        --json '{"now": 30}'
      summary: Change a run's instance, and plan again from its plan
      description: Stores a new instance and a new run, with this run's options unless the query gives others. Answers as /v1/solve does.
      parameters:
        - $ref: "#/components/parameters/Wait"
        - $ref: "#/components/parameters/IdempotencyKey"
        - {name: algorithm, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Algorithm"}}
        - {name: model, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Model"}}
        - {name: islands, in: query, description: As in Options., schema: {type: integer}}
        - {name: threads, in: query, description: As in Options., schema: {type: integer}}
        - {name: time_limit, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: iterations, in: query, description: As in Options., schema: {type: integer}}
        - {name: stall_limit, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: target, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Decimal"}}
        - {name: stop_at_bound, in: query, description: As in Options., schema: {type: string}}
        - {name: stop_at_gap, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: prove, in: query, description: As in Options., schema: {type: boolean}}
        - {name: workers, in: query, description: As in Options., schema: {type: integer}}
        - {name: seed, in: query, description: As in Options., schema: {type: integer, format: int64}}
        - {name: population_size, in: query, description: As in Options., schema: {type: integer}}
        - {name: fix_threshold, in: query, description: As in Options., schema: {type: number, format: double}}
        - {name: max_age, in: query, description: As in Options., schema: {type: integer}}
        - {name: pinned, in: query, description: "Job ids, repeated or separated by commas.", schema: {type: array, items: {type: string}}}
        - {name: pinned_plan, in: query, description: Written like initial_plan., schema: {type: array, items: {type: string}}}
        - {name: pin_until, in: query, description: As in Options., schema: {type: string}}
        - {name: move_weight, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Decimal"}}
        - {name: queue, in: query, description: As in Options., schema: {$ref: "#/components/schemas/Queue"}}
        - {name: priority, in: query, description: As in Options., schema: {type: integer}}
        - {name: labels, in: query, description: "Pairs such as team=paint, repeated or separated by commas.", schema: {type: array, items: {type: string}}}
        - {name: webhook, in: query, description: As in Options., schema: {type: string}}
        - $ref: "#/components/parameters/Name"
        - $ref: "#/components/parameters/Start"
        - $ref: "#/components/parameters/Now"
        - $ref: "#/components/parameters/TimeZone"
        - $ref: "#/components/parameters/DateOrder"
        - $ref: "#/components/parameters/DecimalMark"
        - $ref: "#/components/parameters/Encoding"
        - $ref: "#/components/parameters/InitialFamily"
        - $ref: "#/components/parameters/DefaultSetup"
        - $ref: "#/components/parameters/Columns"
        - $ref: "#/components/parameters/JobsSheet"
        - $ref: "#/components/parameters/SetupsSheet"
        - $ref: "#/components/parameters/Speed"
        - $ref: "#/components/parameters/Depot"
        - $ref: "#/components/parameters/ReturnToDepot"
        - $ref: "#/components/parameters/SetupWeight"
        - $ref: "#/components/parameters/Answers"
        - $ref: "#/components/parameters/MappingName"
        - $ref: "#/components/parameters/Strict"
      requestBody:
        required: true
        description: Changes, as a partial InstanceDocument, or tables that replace those of the same kind, sent as to /v1/solve.
        content:
          application/json: {schema: {type: object, additionalProperties: true}}
          "*/*": {schema: {type: string, format: binary}}
      responses:
        "200":
          description: The run has ended.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
        "202":
          description: The run is stored, and will get a result.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs/{id}/compare/{other}:
    parameters:
      - $ref: "#/components/parameters/ID"
      - {name: other, in: path, required: true, description: "The run whose plan is `after`.", schema: {type: string}}
    get:
      operationId: compareRuns
      summary: Compare two plans
      responses:
        "200": {description: What differs., content: {application/json: {schema: {$ref: "#/components/schemas/Comparison"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs/{id}/promise:
    parameters: [{$ref: "#/components/parameters/ID"}]
    post:
      operationId: promise
      x-curl: >-
        --json '{"id": "Rush", "processing_time": 45}'
      x-roles: [viewer, planner]
      summary: Ask when one more job could end
      description: Stores nothing.
      requestBody:
        required: true
        description: One Job, in JSON.
        content:
          application/json: {schema: {$ref: "#/components/schemas/Job"}}
          "*/*": {schema: {type: string, format: binary}}
      responses:
        "200": {description: The dates., content: {application/json: {schema: {$ref: "#/components/schemas/Promise"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/runs/{id}/events:
    parameters: [{$ref: "#/components/parameters/ID"}]
    get:
      operationId: getEvents
      summary: Follow a run as server-sent events
      description: >-
        `status` carries a StatusEvent, `improved` and `bound` an Improvement, and `done`, which ends
        the stream, the Run. `deleted` ends the stream of a run that is deleted.
      parameters:
        - {name: Last-Event-ID, in: header, description: Leave out improvements up to this one., schema: {type: integer}}
      responses:
        "204": {description: Last-Event-ID is that of done.}
        "200": {description: The stream., content: {text/event-stream: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/batches:
    post:
      operationId: createBatch
      x-curl: >-
        --json "{\"instance_ids\": [\"$ID\"], \"seeds\": [1, 2]}"
      summary: Queue instances × seeds × option sets
      parameters: [{$ref: "#/components/parameters/IdempotencyKey"}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/BatchRequest"}}}
      responses:
        "202":
          description: All of the batch's runs are stored.
          headers: {Location: {$ref: "#/components/headers/Location"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}
        default: {$ref: "#/components/responses/Failure"}
    get:
      operationId: listBatches
      summary: List batches, newest first, without their summaries
      parameters:
        - $ref: "#/components/parameters/Search"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": {description: One page., content: {application/json: {schema: {$ref: "#/components/schemas/BatchList"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/batches/{id}:
    parameters: [{$ref: "#/components/parameters/ID"}]
    get:
      operationId: getBatch
      summary: Read a batch's progress, APRD and times
      parameters:
        - $ref: "#/components/parameters/Wait"
        - {name: format, in: query, description: Defaults to json., schema: {$ref: "#/components/schemas/BatchFormat"}}
      responses:
        "200":
          description: The batch.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Batch"}}
            text/csv: {schema: {type: string, format: binary}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/batches/{id}/stop:
    parameters: [{$ref: "#/components/parameters/ID"}]
    post:
      operationId: stopBatch
      summary: Stop all of a batch's runs
      responses:
        "200": {description: The batch., content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/benchmarks:
    get:
      operationId: listBenchmarks
      summary: List the published bounds, and the best stored result against each
      parameters:
        - $ref: "#/components/parameters/Search"
        - {name: suite, in: query, description: "Only this suite, such as wtsds or wt40.", schema: {type: string}}
        - {name: limit, in: query, description: "The most items on a page, up to 1000. Defaults to all.", schema: {type: integer}}
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": {description: One page., content: {application/json: {schema: {$ref: "#/components/schemas/BenchmarkList"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/me:
    get:
      operationId: getCaller
      x-roles: [viewer, planner, admin]
      summary: Read the team and role of your key
      responses:
        "200": {description: Who you are., content: {application/json: {schema: {$ref: "#/components/schemas/Caller"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/keys:
    post:
      operationId: createKey
      x-curl: >-
        --json '{"team": "paint", "role": "planner"}'
      x-roles: [admin]
      summary: Make a key for a team
      description: The answer has the key itself, which cannot be read again.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/KeyRequest"}}}
      responses:
        "201": {description: The new key., content: {application/json: {schema: {$ref: "#/components/schemas/Key"}}}}
        default: {$ref: "#/components/responses/Failure"}
    get:
      operationId: listKeys
      x-roles: [admin]
      summary: List the keys, newest first
      parameters:
        - {name: limit, in: query, description: "The most items on a page. Defaults to the limit of 1000.", schema: {type: integer}}
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": {description: One page., content: {application/json: {schema: {$ref: "#/components/schemas/KeyList"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/keys/{id}:
    parameters: [{$ref: "#/components/parameters/ID"}]
    delete:
      operationId: deleteKey
      x-roles: [admin]
      summary: Revoke a key
      description: Within 5 s it fails on every server, and its streams and waits end.
      responses:
        "204": {description: Revoked.}
        default: {$ref: "#/components/responses/Failure"}

  /v1/audit:
    get:
      operationId: listAudit
      x-roles: [viewer, planner, admin]
      summary: List who created, stopped or deleted what, newest first
      description: A team sees its own entries, and the admin key sees all.
      parameters:
        - {name: team, in: query, description: Only this team's entries., schema: {type: string}}
        - {name: object_id, in: query, description: Only this object's entries., schema: {type: string}}
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": {description: One page., content: {application/json: {schema: {$ref: "#/components/schemas/AuditList"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /healthz:
    get:
      operationId: getHealth
      summary: Check that the process is alive
      security: []
      responses:
        "200": {description: It is., content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Failure"}

  /readyz:
    get:
      operationId: getReadiness
      summary: Check that the database answers, and takes writes
      security: []
      responses:
        "200": {description: It does., content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Failure"}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: Needed if the server was started with --admin-key or --api-keys.}

  headers:
    Location: {description: The path of what was created., required: true, schema: {type: string}}

  parameters:
    ID: {name: id, in: path, required: true, description: The id that was given on creation., schema: {type: string}}
    Wait: {name: wait, in: query, description: "Hold the request until the work ends, for at most so many seconds (up to 3600).", schema: {type: number, format: double}}
    IdempotencyKey: {name: Idempotency-Key, in: header, description: A retry with the same key returns what the first request created. The same key with another request gets 422., schema: {type: string}}
    Limit: {name: limit, in: query, description: "The most items on a page, up to 1000. Defaults to 50.", schema: {type: integer}}
    Search: {name: q, in: query, description: "Only items with this in their name, in any case. A run has its instance's name, and is also found by its labels' values.", schema: {type: string}}
    Cursor: {name: cursor, in: query, description: The next_cursor of the page before., schema: {type: string}}
    Name: {name: name, in: query, description: The instance's name., schema: {type: string}}
    Start: {name: start, in: query, description: "When the plan starts, such as 2027-03-15T06:00. Due dates may then be dates.", schema: {type: string}}
    Now: {name: now, in: query, description: "Nothing is planned before it: a date-time, a time from the start, or the word now. Defaults to start.", schema: {type: string}}
    TimeUnit: {name: time_unit, in: query, description: "The unit of bare numbers and of the objective: seconds, minutes (the default), hours or days.", schema: {type: string}}
    TimeZone: {name: time_zone, in: query, description: "The zone of dates that state none, such as Europe/Berlin.", schema: {type: string}}
    DateOrder: {name: date_order, in: query, description: "How to read 03/04/2027: dmy or mdy.", schema: {type: string}}
    DecimalMark: {name: decimal_mark, in: query, description: "How to read 1,234 and 1.234: point or comma.", schema: {type: string}}
    Encoding: {name: encoding, in: query, description: "The code page of text that is not Unicode, such as windows-1250.", schema: {type: string}}
    InitialFamily: {name: initial_family, in: query, description: The family that the machine is set up for at the start., schema: {type: string}}
    DefaultSetup: {name: default_setup, in: query, description: The setup of any pair that is not given., schema: {$ref: "#/components/schemas/Decimal"}}
    Columns: {name: columns, in: query, description: "Headers that are not recognised, such as processing_time=Cycle,due_date=Ship.", schema: {type: string}}
    JobsSheet: {name: jobs_sheet, in: query, description: "The sheet, file or table (Sheet!A1:D9) of jobs.", schema: {type: string}}
    SetupsSheet: {name: setups_sheet, in: query, description: "The sheet, file or table (Sheet!A1:D9) of setups.", schema: {type: string}}
    Speed: {name: speed, in: query, description: "For coordinates: distance per time_unit (default 1), or km/h for latitude and longitude.", schema: {$ref: "#/components/schemas/Decimal"}}
    Depot: {name: depot, in: query, description: The row or label at which a route starts., schema: {type: string}}
    ReturnToDepot: {name: return_to_depot, in: query, description: "Whether each route ends at the depot. With a table of vehicles it defaults to true.", schema: {type: boolean}}
    SetupWeight: {name: setup_weight, in: query, description: The cost of one time_unit of setup. Defaults to 0., schema: {$ref: "#/components/schemas/Decimal"}}
    Answers: {name: answers, in: query, description: "Answers to notices, as their choices give them, such as role:Cycle=processing_time;unit:Cycle=hours.", schema: {type: string}}
    MappingName: {name: mapping, in: query, description: The stored mapping to read by., schema: {type: string}}
    Strict: {name: strict, in: query, description: "Refuse the files while any question, unsupported rule or assumption stands.", schema: {type: boolean}}

  requestBodies:
    Upload:
      required: true
      description: >-
        An InstanceDocument in JSON, a benchmark's text, CSV, TSV or xlsx, told apart by
        content and optionally gzipped; or multipart/form-data with any number of `file`
        parts, or the parts `jobs` and `setups`, and perhaps the part `mapping`. /v1/solve also takes the part `initial_plan`: a schedule or
        result that ParPTM wrote.
      content:
        application/json: {schema: {$ref: "#/components/schemas/InstanceDocument"}}
        "*/*": {schema: {type: string, format: binary}}

  responses:
    Failure:
      description: An RFC 9457 problem document.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}

  schemas:
    Decimal: {type: number, description: A number that is kept exactly., x-go-type: json.Number}
    Moment:
      description: A time from the start, or a date.
      oneOf: [{type: number}, {type: string}]
    Rule: {type: string, description: "calendar: the job must not pause, and no open period that is left holds it. A missed start_at or available_until counts as hard_deadline. A later release may have more.", enum: [forbidden, hard_deadline, calendar, capacity]}
    Algorithm: {type: string, description: "ptm-plus (the default) gives the best plans; ptm is the paper's method.", enum: [ptm-plus, ptm], x-enum-varnames: [PTMPlus, PTM]}
    Model: {type: string, description: Whether islands share what they learn. Defaults to cooperative., enum: [cooperative, independent]}
    Queue: {type: string, description: Each queue has worker slots of its own., enum: [default, batch]}
    Status: {type: string, description: A run ends in one of the last three., enum: [queued, running, completed, stopped, failed]}
    ScheduleFormat: {type: string, enum: [json, csv, xlsx, svg, geojson]}
    BatchFormat: {type: string, enum: [json, csv]}

    InstanceDocument:
      type: object
      description: The JSON form of an upload.
      additionalProperties: false
      required: [jobs]
      properties:
        name: {type: string, description: A name to find it by.}
        jobs: {type: array, description: "The orders, or the stops.", items: {$ref: "#/components/schemas/Job"}}
        setup_times: {type: array, description: "Row i, column j is paid before job j when it follows job i. The diagonal is ignored.", items: {type: array, items: {$ref: "#/components/schemas/Decimal"}}}
        initial_setup_times: {type: array, description: Paid before each job when it is first., items: {$ref: "#/components/schemas/Decimal"}}
        family_setups: {type: array, description: In place of setup_times., items: {$ref: "#/components/schemas/FamilySetup"}}
        initial_family: {type: string, description: The family that the machines are set up for.}
        default_setup: {type: number, x-go-type: Decimal, description: The setup of any pair that is not given.}
        start: {type: string, description: A date-time.}
        time_unit: {type: string, description: "seconds, minutes (the default), hours or days."}
        time_zone: {type: string, description: "The zone of dates that state none, such as Europe/Berlin."}
        machines: {type: array, description: Lines or vehicles side by side. Each job runs on one., items: {$ref: "#/components/schemas/Machine"}}
        calendar: {$ref: "#/components/schemas/Calendar"}
        forbidden: {type: array, description: "Changes that may not happen: by family where jobs have families, else by id.", items: {$ref: "#/components/schemas/Change"}}
        setup_weight: {type: number, x-go-type: Decimal, description: The cost of one unit of setup time. Defaults to 0.}
        pausable: {type: boolean, description: Whether jobs may pause while their machine is closed. Defaults to true.}
        resources: {type: array, description: People and tools that jobs share., items: {$ref: "#/components/schemas/Resource"}}
        makespan_weight: {type: number, x-go-type: Decimal, description: The cost of one unit of time until the last machine ends.}
        setup_rule: {type: string, description: "max (the default) or sum: the setup where several attributes change."}
        now: {description: Nothing is planned before it., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        start_within: {type: number, x-go-type: Decimal, description: Work starts no earlier than this long before its due date.}
        final_setup_times: {type: array, description: "The way home, or the last clean-down, after each job. A machine that has jobs pays it once.", items: {$ref: "#/components/schemas/Decimal"}}
        depot: {$ref: "#/components/schemas/Location"}
        return_to_depot: {type: boolean, description: Whether each route ends at the depot. Defaults to whether there are final_setup_times.}
        speed: {type: number, x-go-type: Decimal, description: "For coordinates: distance per time_unit (default 1), or km/h for latitude and longitude."}
        round_legs_to: {type: number, x-go-type: Decimal, description: "Legs from coordinates are a multiple of this time. Defaults to a second."}
        travel: {type: boolean, description: "Says that the setups are legs, where neither coordinates nor capacities do."}
    Location:
      type: object
      description: It has x and y, or latitude and longitude in degrees.
      additionalProperties: false
      properties:
        x: {type: number, format: double, description: "East, in the unit of the speed."}
        y: {type: number, format: double, description: "North, in the same unit."}
        latitude: {type: number, format: double, description: Degrees north.}
        longitude: {type: number, format: double, description: Degrees east.}
    Machine:
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string, description: Its name in plans.}
        rate: {type: number, x-go-type: Decimal, description: The quantity that it makes in a unit of time.}
        initial_family: {type: string, description: Overrides the instance's.}
        available_from: {description: It does nothing before this., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        available_until: {description: "It should be done, or home, by then.", x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        capacity: {type: number, x-go-type: Decimal, description: "The loads of its jobs should not pass it."}
        use_cost: {type: number, x-go-type: Decimal, description: "Added to the objective if it has any job."}
        calendar: {$ref: "#/components/schemas/Calendar"}
        count: {type: integer, description: "Above 1, it stands for so many machines, numbered from 1, in a group of its name."}
        group: {type: string, description: A name that stands for any of its members.}
        needs: {type: array, description: One of each resource or group is held during the work., items: {type: string}, x-go-type-skip-optional-pointer: false}
        setup_needs: {type: array, description: One of each is held during the setup., items: {type: string}, x-go-type-skip-optional-pointer: false}
    Resource:
      type: object
      description: A person or a tool. It is always there, unless it has a calendar.
      additionalProperties: false
      required: [id]
      properties:
        id: {type: string, description: Its name in needs and plans.}
        count: {type: integer, description: As for a machine.}
        group: {type: string, description: A name that stands for any of its members.}
        calendar: {$ref: "#/components/schemas/Calendar"}
    Calendar:
      type: object
      description: A machine's shifts replace the common ones, and its periods add to them. Closed wins.
      additionalProperties: false
      properties:
        shifts: {type: array, description: Without any the machine is always open. They need a start., items: {$ref: "#/components/schemas/Shift"}}
        closed: {type: array, description: Holidays and breakdowns., items: {$ref: "#/components/schemas/Period"}}
        open: {type: array, description: Overtime., items: {$ref: "#/components/schemas/Period"}}
        closed_by_default: {type: boolean, description: "Without shifts, only the open periods are working time."}
    Shift:
      type: object
      description: Local clock times. A shift past midnight belongs to the day on which it starts.
      additionalProperties: false
      required: [from, to]
      properties:
        days: {type: array, description: mon to sun. Defaults to all., items: {type: string}}
        from: {type: string, description: "Such as 06:00."}
        to: {type: string, description: "Such as 14:00."}
    Period:
      type: object
      description: A date alone as `to` includes that day.
      additionalProperties: false
      required: [from, to]
      properties:
        from: {description: When it begins., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        to: {description: When it ends., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
    Change:
      type: object
      additionalProperties: false
      required: [from, to]
      properties:
        from: {type: string, description: The family or job that comes first.}
        to: {type: string, description: The one that follows.}
        machine: {type: string, description: Forbids it on this machine or group alone.}
    Job:
      type: object
      description: It needs a processing_time, processing_times, a quantity and a rate, or operations.
      additionalProperties: false
      properties:
        id: {type: string, description: Defaults to the job's index.}
        family: {type: string, description: Jobs of one family share their setups.}
        processing_time: {type: number, x-go-type: Decimal, x-go-type-skip-optional-pointer: true, description: How long the work takes.}
        due_date:
          description: A time from the start, or a date. A job without one is never late.
          x-go-type: json.RawMessage
          oneOf: [{type: number}, {type: string}]
        weight: {type: number, x-go-type: Decimal, description: The cost of one unit of tardiness. Defaults to 1.}
        processing_times: {type: object, description: By machine. One that is not named cannot run the job., additionalProperties: {$ref: "#/components/schemas/Decimal"}, x-go-type-skip-optional-pointer: false}
        quantity: {type: number, x-go-type: Decimal, description: "With a rate, it stands in for processing_time."}
        rate: {type: number, x-go-type: Decimal, description: The quantity made in a unit of time. It comes before a machine's.}
        machines: {type: array, description: Only these may run the job., items: {type: string}, x-go-type-skip-optional-pointer: false}
        release_date: {description: The earliest start., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        hard_deadline: {description: The latest end., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        pausable: {type: boolean, description: False keeps it from spanning a closure.}
        operations: {type: array, description: Steps in order. The job's dates apply to the end of the last., items: {$ref: "#/components/schemas/Operation"}, x-go-type-skip-optional-pointer: false}
        after: {type: array, description: Jobs that must end before this one starts., items: {type: string}, x-go-type-skip-optional-pointer: false}
        attributes: {type: object, description: Texts that every schedule carries., additionalProperties: {type: string}, x-go-type-skip-optional-pointer: false}
        wait: {type: number, x-go-type: Decimal, description: What follows starts no sooner than this after its end.}
        setup_time: {type: number, x-go-type: Decimal, description: "Its own setup, unless the machine is set up for its family."}
        start_at: {description: An appointment. A delay counts as time past a hard deadline., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        needs: {type: array, description: One of each resource or group is held during the work., items: {type: string}, x-go-type-skip-optional-pointer: false}
        setup_needs: {type: array, description: One of each is held during the setup., items: {type: string}, x-go-type-skip-optional-pointer: false}
        status: {type: string, description: "open (the default), running, done, held or cancelled."}
        machine: {type: string, description: Where it runs or ran.}
        remaining: {type: number, x-go-type: Decimal, description: The time that running work has left.}
        quantity_done: {type: number, x-go-type: Decimal, description: "The amount that is made, which shortens the work in proportion."}
        ended_at: {description: "When done work ended, for its wait. Defaults to now.", x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        start_within: {type: number, x-go-type: Decimal, description: It starts no earlier than this long before its due date.}
        load: {type: number, x-go-type: Decimal, description: "It counts against its machine's capacity."}
        x: {type: number, format: double, description: "With y. Without setups, the legs follow from the coordinates."}
        y: {type: number, format: double, description: With x.}
        latitude: {type: number, format: double, description: "With longitude, in place of x and y."}
        longitude: {type: number, format: double, description: With latitude.}
    Operation:
      type: object
      description: One step of a job, whose family, quantity, pausable and release_date it inherits. Plans call it JOB/ID.
      additionalProperties: false
      properties:
        id: {type: string, description: "Defaults to its position, from 1."}
        family: {type: string, description: Jobs of one family share their setups.}
        processing_time: {type: number, x-go-type: Decimal, description: How long the work takes.}
        processing_times: {type: object, description: By machine or group., additionalProperties: {$ref: "#/components/schemas/Decimal"}}
        quantity: {type: number, x-go-type: Decimal, description: "With a rate, it stands in for processing_time."}
        rate: {type: number, x-go-type: Decimal, description: The quantity made in a unit of time. It comes before a machine's.}
        machines: {type: array, description: Only these machines or groups may run it., items: {type: string}}
        release_date: {description: The earliest start., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        pausable: {type: boolean, description: False keeps it from spanning a closure.}
        wait: {type: number, x-go-type: Decimal, description: What follows starts no sooner than this after its end.}
        setup_time: {type: number, x-go-type: Decimal, description: "Its own setup, unless the machine is set up for its family."}
        start_at: {description: An appointment. A delay counts as time past a hard deadline., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        needs: {type: array, description: One of each resource or group is held during the work., items: {type: string}, x-go-type-skip-optional-pointer: false}
        setup_needs: {type: array, description: One of each is held during the setup., items: {type: string}, x-go-type-skip-optional-pointer: false}
        status: {type: string, description: "open (the default), running, done, held or cancelled."}
        machine: {type: string, description: Where it runs or ran.}
        remaining: {type: number, x-go-type: Decimal, description: The time that running work has left.}
        quantity_done: {type: number, x-go-type: Decimal, description: "The amount that is made, which shortens the work in proportion."}
        ended_at: {description: "When done work ended, for its wait. Defaults to now.", x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        load: {type: number, x-go-type: Decimal, description: "It counts against its machine's capacity."}
    FamilySetup:
      type: object
      additionalProperties: false
      required: [from, to, time]
      properties:
        from: {type: string, description: The family or job that comes first.}
        to: {type: string, description: The one that follows.}
        time: {type: number, x-go-type: Decimal, description: The setup between them.}
        machine: {type: string, description: Overrides the common pair on this machine or group.}
        attribute: {type: string, description: "Makes the pair one of this attribute's values, and not of families."}

    Instance:
      type: object
      required: [id, name, job_count, machine_count, fingerprint, time_unit, bounds, warnings, baselines, created_at]
      properties:
        id: {type: string, description: Its id in paths and filters.}
        name: {type: string, description: The instance's name.}
        job_count: {type: integer, description: The number of jobs.}
        operation_count: {type: integer, description: "If any job has operations. A job without them counts as one."}
        machine_count: {type: integer, description: The number of machines.}
        fingerprint: {type: string, description: "A hash of the numbers alone, whatever the format, names and order of jobs."}
        benchmark: {type: string, description: "The published instance with this fingerprint, if any."}
        time_unit: {type: string, description: The unit of all bare times.}
        bounds: {type: array, description: The published ones and your own., items: {$ref: "#/components/schemas/Bound"}}
        warnings: {type: array, description: The messages of the notices., items: {type: string}}
        notices: {type: array, description: "The gravest first. Absent if there are none, and for what an earlier release stored.", items: {$ref: "#/components/schemas/Notice"}}
        baselines: {$ref: "#/components/schemas/Baselines"}
        created_at: {type: string, format: date-time, description: When it was stored.}
    InstanceList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, description: One page., items: {$ref: "#/components/schemas/Instance"}}
        next_cursor: {type: string, nullable: true, description: Give it as cursor for the next page. Null on the last.}
    Baselines:
      type: object
      description: The objective of the jobs in the order submitted, and in order of due date.
      required: [as_submitted, earliest_due_date]
      properties:
        as_submitted: {type: number, x-go-type: Decimal, description: The objective in the order given.}
        earliest_due_date: {type: number, x-go-type: Decimal, description: The objective in order of due date.}

    Preview:
      type: object
      required: [ok, tables, notices]
      properties:
        ok: {type: boolean, description: Whether the files can be solved as they are. Only then are the counts given.}
        name: {type: string, description: The instance's name.}
        job_count: {type: integer, description: The number of jobs.}
        operation_count: {type: integer, description: "If any job has operations. A job without them counts as one."}
        machine_count: {type: integer, description: The number of machines.}
        time_unit: {type: string, description: The unit of all bare times.}
        tables: {type: array, description: Those that were found., items: {$ref: "#/components/schemas/PreviewTable"}}
        notices: {type: array, description: Those that stop a run come first., items: {$ref: "#/components/schemas/Notice"}}
        start_at: {type: string, description: "When the plan starts, if it has a date."}
        mapping: {$ref: "#/components/schemas/Mapping"}
        fitting_mappings: {type: array, description: The names of the stored mappings that fit the files., items: {type: string}}
        kinds: {type: array, description: Those that a table can have., items: {type: string}}
        role_labels: {type: object, description: Every role in a planner's words., additionalProperties: {type: string}}
    PreviewTable:
      type: object
      required: [file, range, kind, sideways, roles, columns, rows]
      properties:
        file: {type: string, description: The file's name.}
        sheet: {type: string, description: In a workbook.}
        range: {type: string, description: "Such as A3:D40."}
        kind: {type: string, description: One of the preview's kinds.}
        reference: {type: string, description: Its name in an answer.}
        header_row: {type: integer, description: "From 1, or 0 for none. For a table that lies sideways, the number of its column."}
        sideways: {type: boolean, description: True if the headers run down its side.}
        roles: {type: array, description: Those that its columns can have., items: {type: string}}
        columns: {type: array, description: From left to right., items: {$ref: "#/components/schemas/PreviewColumn"}}
        rows: {type: array, description: "The first rows, as understood.", items: {type: array, items: {type: string}}}
    PreviewColumn:
      type: object
      required: [letter, header, reference]
      properties:
        letter: {type: string, description: As a spreadsheet names it.}
        header: {type: string, description: As in the file.}
        reference: {type: string, description: Its name in the columns parameter.}
        subject: {type: string, description: Its name in an answer.}
        role: {type: string, description: Absent for a column that is not used.}
        about: {type: string, description: "The one machine, step or day that it is about, if any."}
        unit: {type: string, description: That of its bare numbers.}
    Notice:
      type: object
      required: [level, message, choices]
      properties:
        code: {type: string, description: "Its kind, such as unused-column. Codes do not change, and a later release may have more."}
        level: {type: string, description: "warning is no longer given.", enum: [error, warning, question, unsupported, assumed, ignored]}
        message: {type: string, description: "What was found, and what to do."}
        summary: {type: string, description: "The message without its advice on parameters, if it has any."}
        stops: {type: boolean, description: The files cannot be solved while it stands.}
        subject: {type: string, description: "The column, table or value that it is about."}
        place: {$ref: "#/components/schemas/Place"}
        parameter: {type: string, description: A parameter of which some value would settle it.}
        choices: {type: array, description: Each would settle it., items: {$ref: "#/components/schemas/Choice"}}
    Choice:
      type: object
      required: [label, parameter, value]
      properties:
        label: {type: string, description: The answer in a planner's words.}
        parameter: {type: string, description: The one to set.}
        value: {type: string, description: It replaces the parameter's present value.}
        once: {type: boolean, description: "It is about this file's rows, and says nothing of the next file."}
    Place:
      type: object
      description: A file, a row or a cell, or else a path in JSON. Rows and columns count from 1.
      properties:
        file: {type: string, description: The file's name.}
        sheet: {type: string, description: In a workbook.}
        row: {type: integer, description: The row.}
        column: {type: integer, description: The column.}
        header: {type: string, description: The column's header.}
        path: {type: string, description: "Such as jobs[3].due_date."}

    Mapping:
      type: object
      description: How to read some tables. It finds them by their headers, so that it fits the next export too.
      x-go-type: json.RawMessage
      x-go-type-skip-optional-pointer: true
      additionalProperties: false
      required: [version, tables]
      properties:
        version: {type: integer, description: Always 1.}
        settings: {type: object, description: "The reading parameters by name. start may be: today at 06:00.", additionalProperties: {type: string}}
        accepted: {type: array, description: "Notices that are settled as they are, each as its code and its subject.", items: {type: string}}
        questions: {type: array, description: Those that stopped the proposal. Nothing is read until they are deleted., items: {type: string}}
        tables:
          type: array
          description: How to read each.
          items:
            type: object
            additionalProperties: false
            required: [kind]
            properties:
              kind: {type: string, description: "jobs, job details, operations, alternatives, links, products, machines, resources, setup grid, setup list, shifts, overtime, closures, settings or ignored."}
              sheet: {type: string, description: Counts only where several tables fit.}
              file: {type: string, description: As sheet.}
              title: {type: string, description: As sheet.}
              sideways: {type: boolean, description: The headers run down its side.}
              no_header: {type: boolean, description: Its first row is data.}
              units_row: {type: boolean, description: The row below the header holds units.}
              decimal_mark: {type: string, description: point or comma.}
              skip_rows: {type: array, description: The first cells of rows that do not count., items: {type: string}}
              labels: {type: object, description: "For settings, the one that each label gives.", additionalProperties: {type: string}}
              setups:
                description: For a grid or a list of setups.
                type: object
                additionalProperties: false
                properties:
                  by: {type: string, description: "What the labels name: id, family, or the header of an attribute."}
                  labels: {type: string, description: "Where a grid has them: both, top, side or none."}
                  corner: {type: string, description: The text between a grid's labels.}
                  machine: {type: string, description: The one that the setups are for.}
                  transposed: {type: boolean, description: "Rows are to, and columns from."}
                  symmetric: {type: boolean, description: A pair that is given holds both ways.}
                  unit: {type: string, description: That of bare numbers.}
                  measure: {type: string, description: "For distances, such as km."}
              columns:
                description: What each means.
                type: array
                items:
                  type: object
                  additionalProperties: false
                  required: [header, role]
                  properties:
                    header: {type: string, description: As in the file.}
                    nth: {type: integer, description: The number of columns with the same header before it.}
                    role: {type: string, description: "One of the kind's, or ignore."}
                    also: {type: string, description: A second role.}
                    unit: {type: string, description: "seconds, minutes, hours, days, weeks or m:ss. A rate is for one of it."}
                    measure: {type: string, description: "That of a quantity or a distance, or what a rate makes."}
                    per: {type: integer, description: The number of pieces that a time_per_unit is for.}
                    format: {type: string, description: "That of a moment, such as dmy, mdy or clock."}
                    machine: {type: string, description: The one that the column is about.}
                    step: {type: string, description: As machine.}
                    day: {type: string, description: As machine.}
                    fill_down: {type: boolean, description: A blank cell has the value above it.}
                    means: {type: object, description: Replaces a cell's text before it is read., additionalProperties: {oneOf: [{type: string}, {type: number}]}}
    StoredMapping:
      type: object
      required: [name, updated_at]
      properties:
        name: {type: string, description: Its name in the mapping parameter.}
        updated_at: {type: string, format: date-time, description: When it was last stored.}
    MappingList:
      type: object
      required: [items]
      properties:
        items: {type: array, description: "All, by name.", items: {$ref: "#/components/schemas/StoredMapping"}}

    Bound:
      type: object
      required: [name, value, published]
      properties:
        name: {type: string, description: The bound's name.}
        value: {type: number, x-go-type: Decimal, description: An objective to measure runs against.}
        published: {type: boolean, description: False for a bound of your own.}
        caveat: {type: string, description: Why the published value may mislead.}
    BoundRequest:
      type: object
      additionalProperties: false
      required: [value]
      properties:
        value: {type: number, x-go-type: Decimal, description: An objective to measure runs against.}
    Deviation:
      type: object
      description: An objective against one bound.
      required: [name, value, gap, prd]
      properties:
        name: {type: string, description: The bound's name.}
        value: {type: number, x-go-type: Decimal, description: An objective to measure runs against.}
        gap: {type: number, x-go-type: Decimal, description: The objective less the value.}
        prd: {type: number, format: double, nullable: true, description: "100·(objective - value)/value. For a value of 0 it is 0 if the objective is 0, else null."}

    Options:
      type: object
      description: How to search. A run shows those that it got, defaults included.
      additionalProperties: false
      properties:
        algorithm: {$ref: "#/components/schemas/Algorithm"}
        model: {$ref: "#/components/schemas/Model"}
        islands: {type: integer, description: Subpopulations. Defaults to threads.}
        threads: {type: integer, description: The most goroutines that the run may use. Defaults to the worker's whole pool.}
        time_limit: {type: number, format: double, description: "Seconds, everything but queueing included. Defaults to 10 when no iterations is given."}
        iterations: {type: integer, description: Stop after so many iterations. Such a run is reproducible.}
        stall_limit: {type: number, format: double, description: Stop after so many seconds without gain.}
        target: {type: number, x-go-type: Decimal, description: Stop at this objective.}
        stop_at_bound: {type: string, description: Stop at the value of this bound.}
        seed: {type: integer, format: int64, description: "Drawn, if not given."}
        population_size: {type: integer, description: Members on each island.}
        fix_threshold: {type: number, format: double, description: The share of members that must agree on a position to fix it. Defaults to 0.7.}
        max_age: {type: integer, description: Iterations for which a job stays fixed. Defaults to 2.}
        initial_sequence: {type: array, description: A plan to start from. It may lack jobs., items: {type: string}}
        pinned: {type: array, description: "These jobs come first, in this order.", items: {type: string}}
        initial_plan: {type: array, description: initial_sequence for several machines. Resources may be among them., items: {$ref: "#/components/schemas/MachinePlan"}}
        pinned_plan: {type: array, description: pinned for several machines. Resources may be among them., items: {$ref: "#/components/schemas/MachinePlan"}}
        from_run: {type: string, description: "The initial plan is this run's, of any instance."}
        pin_until: {description: Jobs that start before this in the initial plan keep their machine and order., x-go-type: Moment, oneOf: [{type: number}, {type: string}]}
        move_weight: {type: number, x-go-type: Decimal, description: Move a job of the initial plan only where that saves this much.}
        stop_at_gap: {type: number, format: double, description: Stop once gap_percent is at most this.}
        prove: {type: boolean, description: "Defaults to true. False gives all the time to the search, and leaves a simple lower bound."}
        workers: {type: integer, description: "The most worker processes that search together, from 1 (default) to 64. threads and islands count for each. Above 1 a run is not repeatable."}
        queue: {$ref: "#/components/schemas/Queue"}
        priority: {type: integer, description: "Within a queue, from 1 (first) to 4. Defaults to 2."}
        labels: {type: object, description: Pairs to find the run by., additionalProperties: {type: string}}
        webhook: {type: string, description: "A URL that gets a signed RunEvent when the run ends. It must lie under one of the server's --webhook-urls."}
    MachinePlan:
      type: object
      additionalProperties: false
      required: [id, sequence]
      properties:
        id: {type: string, description: The machine or resource.}
        sequence: {type: array, description: "The ids of its jobs or operations, in order.", items: {type: string}}
    Violation:
      type: object
      description: One broken rule.
      required: [rule, job, message]
      properties:
        rule: {$ref: "#/components/schemas/Rule"}
        job: {type: string, description: The job that breaks it.}
        machine: {type: string, description: Where it is broken.}
        from: {type: string, description: "For a forbidden change, what comes first."}
        to: {type: string, description: "For a forbidden change, what follows."}
        by: {type: number, x-go-type: Decimal, description: The time or the load by which it is broken.}
        message: {type: string, description: The same in a sentence.}
    RunRequest:
      type: object
      additionalProperties: false
      required: [instance_id]
      properties:
        instance_id: {type: string, description: The instance to solve.}
        options: {$ref: "#/components/schemas/Options"}
    Run:
      type: object
      description: One solve of an instance.
      required: [id, instance_id, instance_name, status, options, attempts, warnings, created_at]
      properties:
        id: {type: string, description: Its id in paths and filters.}
        instance_id: {type: string, description: The instance to solve.}
        instance_name: {type: string, description: The instance's name.}
        batch_id: {type: string, description: If it is part of a batch.}
        option_set: {type: integer, description: The index of the run's option set in its batch.}
        status: {$ref: "#/components/schemas/Status"}
        options: {$ref: "#/components/schemas/Options"}
        result: {$ref: "#/components/schemas/Result"}
        schedule: {$ref: "#/components/schemas/Schedule"}
        error: {type: string, description: Why the run failed.}
        attempts: {type: integer, description: "How many workers have taken the run, not counting those that handed it back."}
        warnings: {type: array, description: "The instance's warnings, and those about the initial plan.", items: {type: string}}
        created_at: {type: string, format: date-time, description: When it was stored.}
        started_at: {type: string, format: date-time, description: When a worker first took it.}
        finished_at: {type: string, format: date-time, description: When it ended.}
        parent_id: {type: string, description: "The run that this one plans again, by replan or from_run. It may have been deleted since."}
        webhook: {$ref: "#/components/schemas/Delivery"}
    Delivery:
      type: object
      description: How the call of a run's webhook stands.
      required: [status, attempts]
      properties:
        status: {type: string, description: It is pending until the receiver answers 2xx or the attempts run out., enum: [pending, delivered, failed]}
        attempts: {type: integer, description: The calls so far.}
        last_attempt_at: {type: string, format: date-time, description: When the last call ended.}
        last_error: {type: string, description: Why the last call failed.}
    RunEvent:
      type: object
      description: The body of a webhook's call, which is signed as Standard Webhooks says.
      required: [type, data]
      properties:
        type: {type: string, description: run.ended. A later release may have more.}
        data: {$ref: "#/components/schemas/Run"}
    RunList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, description: One page., items: {$ref: "#/components/schemas/Run"}}
        next_cursor: {type: string, nullable: true, description: Give it as cursor for the next page. Null on the last.}
    Result:
      type: object
      description: >-
        The best plan so far. No plan that keeps the pins, and breaks the rules no more than this one,
        has an objective below lower_bound. Runs of stored format 1 have no bound and no gap.
      required: [objective, sequence, optimal, iterations, elapsed_seconds, cpu_seconds, time_to_best_seconds, bounds, baselines, setup_time, violations, time_unit, warnings]
      properties:
        objective: {type: number, x-go-type: Decimal, description: "Weighted tardiness, plus any cost of setups, makespan and vehicles."}
        sequence: {type: array, description: "All jobs or their operations, by start.", items: {type: string}}
        resources: {type: array, description: "Each resource's sequence, if the instance has any.", items: {$ref: "#/components/schemas/MachinePlan"}}
        makespan: {type: number, x-go-type: Decimal, description: When the last machine ends. Absent from runs of earlier releases.}
        machines: {type: array, description: "The plan, idle machines included, if the instance has machines.", items: {$ref: "#/components/schemas/MachinePlan"}}
        setup_time: {type: number, x-go-type: Decimal, description: All setups together.}
        violations: {type: array, description: The rules that the plan breaks., items: {$ref: "#/components/schemas/Violation"}}
        moved: {type: array, description: "The fewest jobs without which the plan equals the initial one, if there was one.", items: {type: string}, x-go-type-skip-optional-pointer: false}
        time_unit: {type: string, description: The unit of all bare times.}
        warnings: {type: array, description: As in the run., items: {type: string}}
        notices: {type: array, description: The instance's., items: {$ref: "#/components/schemas/Notice"}}
        optimal: {type: boolean, description: "True only where it is proved that no plan with the pins breaks fewer rules or costs less."}
        lower_bound: {type: number, x-go-type: Decimal, description: No plan can cost less.}
        gap_percent: {type: number, format: double, description: "100 (objective - lower_bound) / objective, rounded up to four decimals."}
        stop_reason: {type: string, description: "optimal, target, bound, gap, time_limit, iterations, stall_limit or stopped. Absent while the run goes on."}
        method: {type: array, description: "The methods that ran, in the order in which they began, such as atcs, memetic and beam. A later release may have others. Absent while the run goes on.", items: {type: string}}
        iterations: {type: integer, description: Those that are complete.}
        elapsed_seconds: {type: number, format: double, description: "The time that the run has had, without queueing."}
        cpu_seconds: {type: number, format: double, description: "The time for which the run held threads of the pool, summed over them. It is CPU time only where each thread had a core to itself, and more where --cpus or other processes overbook the cores."}
        workers: {type: integer, description: "The worker processes that took part, over which iterations and cpu_seconds are summed. Absent from a local solve."}
        time_to_best_seconds: {type: number, format: double, description: When this objective was first reached.}
        bounds: {type: array, description: The objective against each of the instance's bounds., items: {$ref: "#/components/schemas/Deviation"}}
        baselines: {$ref: "#/components/schemas/Baselines"}
        left_out: {type: array, description: "Work that is done, held or cancelled.", items: {$ref: "#/components/schemas/LeftOut"}}
    StatusEvent:
      type: object
      required: [status]
      properties:
        status: {$ref: "#/components/schemas/Status"}
    Improvement:
      type: object
      required: [number, objective, elapsed_seconds]
      properties:
        number: {type: integer, description: "The event's id. It rises, with gaps where the history was thinned."}
        objective: {type: number, x-go-type: Decimal, description: "Weighted tardiness, plus any cost of setups, makespan and vehicles."}
        elapsed_seconds: {type: number, format: double, description: "The time that the run has had, without queueing."}
        lower_bound: {type: number, x-go-type: Decimal, description: No plan can cost less.}
        gap_percent: {type: number, format: double, description: As in Result.}

    EvaluationRequest:
      type: object
      additionalProperties: false
      description: Give a sequence, or for several machines a plan.
      properties:
        sequence: {type: array, description: "All jobs' ids, in order.", items: {type: string}}
        plan: {type: array, description: Resources may be among the machines., items: {$ref: "#/components/schemas/MachinePlan"}}
        resources: {type: array, description: Those that are left out go to whoever is ready first., items: {$ref: "#/components/schemas/MachinePlan"}}
    Evaluation:
      type: object
      required: [objective, bounds, baselines, schedule, setup_time, violations]
      properties:
        setup_time: {type: number, x-go-type: Decimal, description: All setups together.}
        violations: {type: array, description: The rules that the plan breaks., items: {$ref: "#/components/schemas/Violation"}}
        objective: {type: number, x-go-type: Decimal, description: "Weighted tardiness, plus any cost of setups, makespan and vehicles."}
        bounds: {type: array, description: The objective against each of the instance's bounds., items: {$ref: "#/components/schemas/Deviation"}}
        baselines: {$ref: "#/components/schemas/Baselines"}
        schedule: {$ref: "#/components/schemas/Schedule"}
    Score:
      type: object
      required: [objective, violations, late, tardiness]
      properties:
        objective: {type: number, x-go-type: Decimal, description: "Weighted tardiness, plus any cost of setups, makespan and vehicles."}
        violations: {type: array, description: The rules that the plan breaks., items: {$ref: "#/components/schemas/Violation"}}
        late: {type: array, description: The ids of the late jobs or operations., items: {type: string}}
        tardiness: {type: array, description: One for each entry of late., items: {$ref: "#/components/schemas/Decimal"}}
    Schedule:
      type: object
      description: Numbers are in time_unit, from the machine's start. Fields that end in _at need the instance to have a start.
      required: [name, objective, time_unit, totals, jobs, violations]
      properties:
        name: {type: string, description: The instance's name.}
        objective: {type: number, x-go-type: Decimal, description: "Weighted tardiness, plus any cost of setups, makespan and vehicles."}
        time_unit: {type: string, description: The unit of all bare times.}
        start_at: {type: string, description: The date of time 0.}
        totals: {$ref: "#/components/schemas/Totals"}
        jobs: {type: array, description: By start. A job with operations has a row for each., items: {$ref: "#/components/schemas/ScheduledJob"}}
        orders: {type: array, description: "A summary of each job, where any has operations.", items: {$ref: "#/components/schemas/ScheduledOrder"}}
        resources: {type: array, description: What each person and tool does., items: {$ref: "#/components/schemas/ScheduledResource"}}
        time_zone: {type: string, description: That of the dates.}
        shown_unit: {type: string, description: "The unit of the file's durations, for showing times to people, if it is not time_unit."}
        machines: {type: array, description: "For a plant. If it names no machines, the only one has an empty id.", items: {$ref: "#/components/schemas/ScheduledMachine"}}
        violations: {type: array, description: The rules that the plan breaks., items: {$ref: "#/components/schemas/Violation"}}
        moved: {type: array, description: As in Result., items: {type: string}, x-go-type-skip-optional-pointer: false}
        left_out: {type: array, description: "Work that is done, held or cancelled.", items: {$ref: "#/components/schemas/LeftOut"}}
        now: {type: number, x-go-type: Decimal, description: Nothing is planned before it.}
        now_at: {type: string, description: now as a date.}
        load: {type: array, description: "Each machine, and then each resource, from now to the makespan.", items: {$ref: "#/components/schemas/Load"}}
        travel: {type: boolean, description: True where the setups are legs between stops.}
        depot: {$ref: "#/components/schemas/Location"}
    ScheduledMachine:
      type: object
      required: [id, sequence, closed]
      properties:
        id: {type: string, description: The machine or resource.}
        sequence: {type: array, description: "The ids of its jobs or operations, in order.", items: {type: string}}
        closed: {type: array, description: Up to the plan's end., items: {$ref: "#/components/schemas/Interval"}}
        trip: {$ref: "#/components/schemas/Trip"}
    Trip:
      type: object
      description: For a vehicle that has jobs. It may set out as late as period says, and is home, or done, at its end.
      required: [period, driving, load]
      properties:
        period: {$ref: "#/components/schemas/Interval"}
        driving: {type: number, x-go-type: Decimal, description: "All its setups."}
        final_setup: {type: number, x-go-type: Decimal, description: "The way home, if it returns."}
        final_setup_period: {$ref: "#/components/schemas/Interval"}
        load: {type: number, x-go-type: Decimal, description: "That of all its jobs."}
        capacity: {type: number, x-go-type: Decimal, description: "Less the loads of its stops that are done."}
        use_cost: {type: number, x-go-type: Decimal, description: The vehicle's.}
        available_until: {type: number, x-go-type: Decimal, description: When it should be home.}
        available_until_at: {type: string, description: available_until as a date.}
        starts_from: {type: string, description: "The stop at which it stands, if it has left the depot."}
    ScheduledResource:
      type: object
      required: [id, sequence, duties, closed]
      properties:
        id: {type: string, description: The machine or resource.}
        sequence: {type: array, description: "The ids of its jobs or operations, in order.", items: {type: string}}
        duties: {type: array, description: One for each entry of sequence., items: {$ref: "#/components/schemas/Duty"}}
        closed: {type: array, description: Up to the plan's end., items: {$ref: "#/components/schemas/Interval"}}
    Duty:
      type: object
      description: A resource's part in a row. It is held for the whole period.
      required: [id, setup, work, period]
      properties:
        id: {type: string, description: The row's id.}
        setup: {type: boolean, description: True if it is held for the setup.}
        work: {type: boolean, description: True if it is held for the work.}
        period: {$ref: "#/components/schemas/Interval"}
    ScheduledOrder:
      type: object
      description: A job, from the start of its first operation to the end of its last.
      required: [id, operations, start, end, tardiness, weight, cost]
      properties:
        id: {type: string, description: The job's id.}
        operations: {type: array, description: The ids of its rows., items: {type: string}}
        start: {type: number, x-go-type: Decimal, description: When the work starts.}
        end: {type: number, x-go-type: Decimal, description: When the work ends.}
        due: {type: number, x-go-type: Decimal, description: Its due date.}
        tardiness: {type: number, x-go-type: Decimal, description: "How long after its due date it ends, or 0."}
        weight: {type: number, x-go-type: Decimal, description: The cost of one unit of tardiness.}
        cost: {type: number, x-go-type: Decimal, description: Weight times tardiness.}
        start_at: {type: string, description: start as a date.}
        end_at: {type: string, description: end as a date.}
        due_at: {type: string, description: due as a date.}
        attributes: {type: object, additionalProperties: {type: string}, description: The job's own texts.}
        why_late: {type: string, description: "For a late job, the cause in a sentence."}
    Interval:
      type: object
      description: When the setup, trip, duty or pause that holds it begins and ends.
      required: [from, to]
      properties:
        from: {type: number, x-go-type: Decimal, description: When it begins.}
        to: {type: number, x-go-type: Decimal, description: When it ends.}
        from_at: {type: string, description: from as a date.}
        to_at: {type: string, description: to as a date.}
    Totals:
      type: object
      description: Figures over all machines.
      required: [tardy_jobs, setup_time, makespan]
      properties:
        tardy_jobs: {type: integer, description: The number of late jobs.}
        setup_time: {type: number, x-go-type: Decimal, description: All setups together.}
        makespan: {type: number, x-go-type: Decimal, description: When the last machine ends.}
        makespan_cost: {type: number, x-go-type: Decimal, description: "The makespan's part of the objective, if it has a weight."}
        use_cost: {type: number, x-go-type: Decimal, description: "The vehicles' part of the objective, if they have costs."}
    ScheduledJob:
      type: object
      description: The work runs from start to end. waiting is the open time for which the machine stands idle before it.
      required: [position, id, previous, setup, start, end, tardiness, weight, cost, waiting]
      properties:
        position: {type: integer, description: "From 1, on the job's machine."}
        id: {type: string, description: "That of the job, or JOB/ID for an operation."}
        family: {type: string, description: If it has one.}
        previous: {type: string, nullable: true, description: The job that the setup was charged from.}
        setup: {type: number, x-go-type: Decimal, description: "The setup, or the leg, before it."}
        start: {type: number, x-go-type: Decimal, description: When the work starts.}
        end: {type: number, x-go-type: Decimal, description: When the work ends.}
        due: {type: number, x-go-type: Decimal, description: Its due date.}
        tardiness: {type: number, x-go-type: Decimal, description: "How long after its due date it ends, or 0."}
        weight: {type: number, x-go-type: Decimal, description: The cost of one unit of tardiness.}
        cost: {type: number, x-go-type: Decimal, description: Weight times tardiness.}
        start_at: {type: string, description: start as a date.}
        end_at: {type: string, description: end as a date.}
        due_at: {type: string, description: due as a date.}
        machine: {type: string, description: Where it runs.}
        setup_period: {$ref: "#/components/schemas/Interval"}
        waiting: {type: number, x-go-type: Decimal, description: The open time for which its machine stands idle before it.}
        waited_for: {$ref: "#/components/schemas/Cause"}
        pauses: {type: array, description: The closed periods between start and end., items: {$ref: "#/components/schemas/Interval"}, x-go-type-skip-optional-pointer: false}
        late_even_if_first: {type: boolean, description: For a late job.}
        release: {type: number, x-go-type: Decimal, description: Its earliest start.}
        release_at: {type: string, description: release as a date.}
        hard_deadline: {type: number, x-go-type: Decimal, description: Its latest end.}
        hard_deadline_at: {type: string, description: hard_deadline as a date.}
        job: {type: string, description: "In a shop, the id of the row's job. Only its last operation has a due date and a cost."}
        resources: {type: array, description: Those that its setup or its work holds., items: {type: string}, x-go-type-skip-optional-pointer: false}
        attributes: {type: object, description: Its job's., additionalProperties: {type: string}, x-go-type-skip-optional-pointer: false}
        why_late: {type: string, description: "For a late job, the cause in a sentence."}
        running: {type: boolean, description: True for work that is under way at now.}
        load: {type: number, x-go-type: Decimal, description: What it takes of its machine's capacity.}
        location: {$ref: "#/components/schemas/Location"}
        arrival: {type: number, x-go-type: Decimal, description: "On a route, when the vehicle is there."}
        arrival_at: {type: string, description: arrival as a date.}
        latest_arrival: {type: number, x-go-type: Decimal, description: "On a route, the end of the window: the due date or the hard deadline, less the service."}
        latest_arrival_at: {type: string, description: latest_arrival as a date.}
    Cause:
      type: object
      description: What fixed a job's start.
      required: [kind]
      properties:
        kind: {type: string, description: "now, machine (the job before, or the setup), release, closed, predecessor or resource (busy or away). A later release may have more."}
        id: {type: string, description: "The predecessor or the resource. For machine and closed, the machine, if it has an id."}

    LeftOut:
      type: object
      required: [id, status]
      properties:
        id: {type: string, description: "That of the job, or JOB/ID for an operation."}
        status: {type: string, description: "done, held or cancelled."}
    Load:
      type: object
      description: idle is the open time that is left.
      required: [id, kind, working, setup, idle]
      properties:
        id: {type: string, description: The machine or resource.}
        kind: {type: string, description: machine or resource.}
        working: {type: number, x-go-type: Decimal, description: Time at work.}
        setup: {type: number, x-go-type: Decimal, description: Time in setups.}
        idle: {type: number, x-go-type: Decimal, description: The open time that is left.}
    Comparison:
      type: object
      description: All numbers are in the later plan's time_unit, and from its start.
      required: [time_unit, objective, setup_time, tardy_jobs, makespan, jobs]
      properties:
        time_unit: {type: string, description: The unit of all bare times.}
        objective: {$ref: "#/components/schemas/BeforeAndAfter"}
        setup_time: {$ref: "#/components/schemas/BeforeAndAfter"}
        tardy_jobs: {$ref: "#/components/schemas/BeforeAndAfter"}
        makespan: {$ref: "#/components/schemas/BeforeAndAfter"}
        jobs: {type: array, description: The jobs and operations that differ., items: {$ref: "#/components/schemas/JobChange"}}
    BeforeAndAfter:
      type: object
      description: A figure of both plans.
      required: [before, after]
      properties:
        before: {type: number, x-go-type: Decimal, description: In the first plan.}
        after: {type: number, x-go-type: Decimal, description: In the second.}
    JobChange:
      type: object
      required: [id, change]
      properties:
        id: {type: string, description: "That of the job, or JOB/ID for an operation."}
        change: {type: string, description: "added, removed or changed."}
        status: {type: string, description: "For one that is removed, whether it is done, held or cancelled, if the later plan says."}
        before: {$ref: "#/components/schemas/Placement"}
        after: {$ref: "#/components/schemas/Placement"}
    Placement:
      type: object
      description: A job in one of the two plans. Absent where that plan lacks it.
      required: [start, end, tardiness]
      properties:
        machine: {type: string, description: Where it runs.}
        start: {type: number, x-go-type: Decimal, description: When the work starts.}
        end: {type: number, x-go-type: Decimal, description: When the work ends.}
        tardiness: {type: number, x-go-type: Decimal, description: "How long after its due date it ends, or 0."}
        start_at: {type: string, description: start as a date.}
        end_at: {type: string, description: end as a date.}
    Promise:
      type: object
      description: >-
        end is the earliest at which the job can end without making another more tardy, or breaking a rule.
        It is absent if no such place was found.
      required: [time_unit, exact, warnings]
      properties:
        time_unit: {type: string, description: The unit of all bare times.}
        end: {type: number, x-go-type: Decimal, description: The date to promise.}
        end_at: {type: string, description: end as a date.}
        machine: {type: string, description: Where the job ends.}
        exact: {type: boolean, description: "False where an earlier end may exist: for several operations, or with too many places to try."}
        rush: {$ref: "#/components/schemas/Rush"}
        warnings: {type: array, description: What was assumed of the job., items: {type: string}}
    Rush:
      type: object
      description: The job goes first, behind work that is running or pinned.
      required: [end, delays]
      properties:
        end: {type: number, x-go-type: Decimal, description: When it then ends.}
        end_at: {type: string, description: end as a date.}
        machine: {type: string, description: Where it runs.}
        delays: {type: array, description: "The jobs that then end later, and past their due dates.", items: {type: string}}
    BatchRequest:
      type: object
      additionalProperties: false
      required: [instance_ids]
      properties:
        name: {type: string, description: A name to find it by.}
        instance_ids: {type: array, minItems: 1, description: Each is run with every seed and option set., items: {type: string}}
        seeds: {type: array, description: "Defaults to each option set's own seed, or a drawn one.", items: {type: integer, format: int64}}
        option_sets: {type: array, description: Defaults to one set of default options., items: {$ref: "#/components/schemas/Options"}}
    Batch:
      type: object
      required: [id, name, status, progress, created_at]
      properties:
        id: {type: string, description: Its id in paths and filters.}
        name: {type: string, description: A name to find it by.}
        status: {$ref: "#/components/schemas/Status"}
        progress: {$ref: "#/components/schemas/Progress"}
        option_sets: {type: array, description: The figures of each. Absent from lists., items: {$ref: "#/components/schemas/OptionSetSummary"}}
        created_at: {type: string, format: date-time, description: When it was stored.}
    BatchList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, description: One page., items: {$ref: "#/components/schemas/Batch"}}
        next_cursor: {type: string, nullable: true, description: Give it as cursor for the next page. Null on the last.}
    Progress:
      type: object
      description: Runs by status.
      required: [total, queued, running, completed, stopped, failed]
      properties:
        total: {type: integer, description: All its runs.}
        queued: {type: integer, description: Those that wait.}
        running: {type: integer, description: Those under way.}
        completed: {type: integer, description: Those that reached a limit or a goal.}
        stopped: {type: integer, description: Those that someone stopped.}
        failed: {type: integer, description: Those that ended in an error.}
    OptionSetSummary:
      type: object
      description: Figures over the completed runs of one option set.
      required: [options, runs, wall_seconds, cpu_seconds, bounds]
      properties:
        options: {$ref: "#/components/schemas/Options"}
        runs: {type: integer, description: The completed ones.}
        wall_seconds: {type: number, format: double, description: The sum of their elapsed_seconds.}
        cpu_seconds: {type: number, format: double, description: "The sum of their cpu_seconds, as in Result."}
        bounds: {type: array, description: One for each bound that any instance has., items: {$ref: "#/components/schemas/BoundSummary"}}
        common: {$ref: "#/components/schemas/CommonSummary"}
    CommonSummary:
      type: object
      description: An option set's figures over the instances on which every run of every set has completed. Absent while there is none.
      required: [instances, best_on, bounds]
      properties:
        instances: {type: integer, description: Their number.}
        best_on: {type: integer, description: Those on which no set has a lower mean objective.}
        bounds: {type: array, description: One for each bound that any of them has., items: {$ref: "#/components/schemas/BoundSummary"}}
    BoundSummary:
      type: object
      required: [name, runs, reached, aprd, left_out]
      properties:
        name: {type: string, description: The bound's name.}
        runs: {type: integer, description: Runs whose instance has this bound.}
        reached: {type: integer, description: Runs at or below it.}
        aprd: {type: number, format: double, nullable: true, description: The mean PRD.}
        left_out: {type: integer, description: "Runs that the mean leaves out, for want of the bound or of a PRD."}
        missed_zero: {type: integer, description: "Those of them that are above a bound of 0, which no mean can show. Absent if there are none."}

    Benchmark:
      type: object
      required: [name, suite, fingerprint, bounds]
      properties:
        name: {type: string, description: Its published name.}
        suite: {type: string, description: The set that it belongs to.}
        fingerprint: {type: string, description: As in Instance.}
        bounds: {type: array, description: The published ones., items: {$ref: "#/components/schemas/Bound"}}
        best: {$ref: "#/components/schemas/BestResult"}
    BestResult:
      type: object
      description: Your team's best result for a benchmark.
      required: [run_id, objective, bounds]
      properties:
        run_id: {type: string, description: The first run that reached it.}
        objective: {type: number, x-go-type: Decimal, description: "Weighted tardiness, plus any cost of setups, makespan and vehicles."}
        bounds: {type: array, description: The objective against each of the instance's bounds., items: {$ref: "#/components/schemas/Deviation"}}
    BoundSet:
      type: object
      required: [name, source, caveats]
      properties:
        name: {type: string, description: That of its bounds.}
        source: {type: string, description: Who published the values.}
        caveats: {type: string, description: Where they may mislead.}
    BenchmarkList:
      type: object
      required: [items, next_cursor, sets]
      properties:
        items: {type: array, description: One page., items: {$ref: "#/components/schemas/Benchmark"}}
        next_cursor: {type: string, nullable: true, description: Give it as cursor for the next page. Null on the last.}
        sets: {type: array, description: The sources of the bounds., items: {$ref: "#/components/schemas/BoundSet"}}

    Role: {type: string, description: "A viewer reads, and asks questions that store nothing. A planner also stores, stops and deletes. Only --admin-key has the role admin.", enum: [viewer, planner, admin]}
    Caller:
      type: object
      required: [role, key_id]
      properties:
        team: {type: string, description: The admin key has none.}
        role: {$ref: "#/components/schemas/Role"}
        key_id: {type: string, description: As in an AuditEntry.}
        name: {type: string, description: The key's name.}
    KeyRequest:
      type: object
      additionalProperties: false
      required: [team, role]
      properties:
        team: {type: string, description: A team exists once it has a key. The team default owns what was stored without one.}
        role: {$ref: "#/components/schemas/Role"}
        name: {type: string, description: Who or what the key is for.}
        expires_at: {type: string, format: date-time, description: The key fails from then on. By default it never does.}
    Key:
      type: object
      required: [id, team, role, name, created_at]
      properties:
        id: {type: string, description: "Names the key in the audit log, and to revoke it. It is no secret."}
        key: {type: string, description: The secret. Only the answer to its creation has it.}
        team: {type: string, description: The team whose data it opens.}
        role: {$ref: "#/components/schemas/Role"}
        name: {type: string, description: Who or what the key is for.}
        created_at: {type: string, format: date-time, description: When it was made.}
        expires_at: {type: string, format: date-time, description: The key fails from then on.}
        last_used_at: {type: string, format: date-time, description: Right to 2 s. Absent if it was never used.}
    KeyList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, description: One page., items: {$ref: "#/components/schemas/Key"}}
        next_cursor: {type: string, nullable: true, description: Give it as cursor for the next page. Null on the last.}
    AuditEntry:
      type: object
      required: [at, team, key_id, action, object_id]
      properties:
        at: {type: string, format: date-time, description: When the change was made.}
        team: {type: string, description: The object's team.}
        key_id: {type: string, description: "A key's id; admin; api-key-1 for the first of --api-keys; anonymous on a server without keys; or retention."}
        action: {type: string, description: "The kind (instance, run, batch, bound, mapping, key), a dot, and created, stored, stopped or deleted."}
        object_id: {type: string, description: "An id, a mapping's name, or a bound's instance and name with a slash between."}
    AuditList:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, description: One page., items: {$ref: "#/components/schemas/AuditEntry"}}
        next_cursor: {type: string, nullable: true, description: Give it as cursor for the next page. Null on the last.}

    Health:
      type: object
      required: [status]
      properties:
        status: {type: string, description: Always ok.}
    Problem:
      type: object
      required: [type, title, status, detail]
      properties:
        type: {type: string, description: "Always about:blank."}
        title: {type: string, description: The name of the status.}
        status: {type: integer, description: The HTTP status.}
        detail: {type: string, description: "Names the field, row or cell, and what to do."}
        errors: {type: array, description: "Each fault on its own, where there are several.", items: {type: string}}
        request_id: {type: string, description: Finds the request in the server's log.}
