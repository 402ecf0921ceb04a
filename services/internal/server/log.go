package server

import (
	"context"
	"io"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/transport"
)

// NewLogger returns a logger that writes "json" or "text" lines from the given
// level up: "debug", "info", "warn" or "error".
func NewLogger(w io.Writer, format, level string) (*zap.Logger, error) {
	minLevel, err := zapcore.ParseLevel(level)
	if err != nil {
		return nil, invalid.New("--log-level", msgBadLogLevel.With(level))
	}
	config := zap.NewProductionEncoderConfig()
	config.EncodeTime, config.EncodeDuration = zapcore.ISO8601TimeEncoder, zapcore.StringDurationEncoder
	var encoder zapcore.Encoder
	switch format {
	case "json":
		encoder = zapcore.NewJSONEncoder(config)
	case "text":
		encoder = zapcore.NewConsoleEncoder(config)
	default:
		return nil, invalid.New("--log-format", msgBadLogFormat.With(format))
	}
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(w)), minLevel)), nil
}

// RunLogger returns log with the run id of ctx, if it has one, on every line.
func RunLogger(ctx context.Context, log *zap.Logger) *zap.Logger {
	if id := transport.RunID(ctx); id != "" {
		return log.With(zap.String("run_id", id))
	}
	return log
}

// callLogger adapts zap to the logging middleware.
func callLogger(log *zap.Logger) logging.Logger {
	levels := map[logging.Level]zapcore.Level{
		logging.LevelDebug: zap.DebugLevel, logging.LevelInfo: zap.InfoLevel,
		logging.LevelWarn: zap.WarnLevel, logging.LevelError: zap.ErrorLevel,
	}
	return logging.LoggerFunc(func(ctx context.Context, level logging.Level, message string, fields ...any) {
		if isHealth(ctx) {
			level = logging.LevelDebug
		}
		RunLogger(ctx, log).Sugar().Logw(levels[level], message, fields...)
	})
}
