version: v2
plugins:
  - local: protoc-gen-go
    out: pkg/api
    opt: paths=source_relative
  - local: protoc-gen-go-grpc
    out: pkg/api
    opt: paths=source_relative
