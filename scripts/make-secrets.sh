#!/usr/bin/env bash
# Writes a private authority, and a certificate, key and token for each service,
# into a new directory. Further arguments are host names or IPv4 addresses at
# which clients will reach the optimizer. The certificates last for a year.
set -euo pipefail

if [ $# -eq 0 ] || [ -e "$1" ]; then
	echo "usage: $0 NEW_DIRECTORY [OPTIMIZER_HOST...]" >&2
	exit 2
fi
# The directory keeps other users out. Its files are readable, because Compose
# mounts each as it is into a container that runs under another user.
mkdir -p "$(dirname "$1")"
mkdir -m 700 "$1"
cd "$1"
shift

certificate() {
	local name=$1 log
	shift
	log=$(openssl req -x509 -days 365 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
		-subj "/CN=tailrace-$name" -keyout "$name.key" -out "$name.crt" "$@" 2>&1) || {
		echo "$log" >&2
		return 1
	}
}

service() {
	local name=$1 names="DNS:$1,DNS:tailrace-$1,DNS:localhost,IP:127.0.0.1" host
	shift
	for host in "$@"; do
		if [[ $host =~ ^[0-9.]+$ ]]; then names+=",IP:$host"; else names+=",DNS:$host"; fi
	done
	certificate "$name" -CA ca.crt -CAkey ca.key -addext "subjectAltName=$names" \
		-addext "basicConstraints=critical,CA:FALSE" -addext "extendedKeyUsage=serverAuth"
	openssl rand -hex 32 >"$name.token"
	chmod 644 "$name".{crt,key,token}
}

certificate ca -addext "keyUsage=critical,keyCertSign"
chmod 644 ca.crt
service simulation
service optimizer "$@"
