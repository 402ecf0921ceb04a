version: v2
plugins:
  - local: protoc-gen-go
    out: pkg/api
    opt: paths=source_relative
  - local: protoc-gen-go-grpc
    out: pkg/api
    opt: paths=source_relative
  - local: protoc-gen-grpc-gateway
    out: services/optimizer/internal/gateway
    opt:
      - paths=source_relative
      - standalone=true
      - omit_package_doc=true
      - grpc_api_configuration=proto/http.yaml
  - local: protoc-gen-openapiv2
    out: services/optimizer/internal/gateway
    strategy: all
    opt:
      - grpc_api_configuration=proto/http.yaml
      - openapi_configuration=proto/openapi.yaml
      - allow_merge=true
      - merge_file_name=tailrace
      - json_names_for_fields=false
      - openapi_naming_strategy=simple
      - simple_operation_ids=true
      - disable_service_tags=true
      - preserve_rpc_order=true
