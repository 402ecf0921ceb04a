# What the OpenAPI file says beyond the messages and routes.
openapiOptions:
  file:
    - file: tailrace/v1/case.proto # the merged file takes its options from the first one
      option:
        info:
          title: Tailrace optimizer
          version: v1
          description: Schedules reservoirs. Quantities are SI, with energy in kWh.
        securityDefinitions:
          security:
            token:
              type: TYPE_API_KEY
              in: IN_HEADER
              name: Authorization
              description: The word Bearer, a space and the token, if the server demands one.
        security:
          - securityRequirement:
              token: {}
