openapi: 3.1.0
info:
  title: activity-bands
  description: Calibrated reference bands for accelerometer activity. A band is a reference range, not a diagnosis or a prescription.
  license:
    name: MIT
    identifier: MIT
  version: 0.1.0
paths:
  /healthz:
    get:
      tags:
      - operations
      summary: Check that the process is alive
      operationId: health
      responses:
        '200':
          description: The process is alive.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
  /metrics:
    get:
      tags:
      - operations
      summary: Read the metrics
      operationId: metrics
      responses:
        '200':
          description: Prometheus's text format.
          content:
            text/plain:
              schema:
                type: string
  /readyz:
    get:
      tags:
      - operations
      summary: Check that bands can be served
      operationId: readiness
      responses:
        '200':
          description: The models are loaded.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
components:
  schemas:
    FieldError:
      type: object
      description: One bad field of a request.
      required:
      - pointer
      - detail
      properties:
        detail:
          type: string
          description: What is wrong with it, and what is allowed.
        pointer:
          type: string
          description: Where the field is, as a JSON pointer such as `/age`.
    Health:
      type: object
      description: The process is answering.
      required:
      - status
      properties:
        status:
          type: string
          description: Always `ok`.
    Problem:
      type: object
      description: Why a request was refused (RFC 9457).
      required:
      - type
      - title
      - status
      - detail
      properties:
        detail:
          type: string
          description: What was wrong, and what is allowed.
        errors:
          type: array
          items:
            $ref: '#/components/schemas/FieldError'
          description: With status 422, every bad field.
        status:
          type: integer
          format: int32
          description: The HTTP status code.
          minimum: 0
        title:
          type: string
          description: The name of the status code.
        type:
          type: string
          description: 'Always `about:blank`: the status code says what kind of problem this is.'
  securitySchemes:
    admin_token:
      type: http
      scheme: bearer
