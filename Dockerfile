FROM rust:1.95.0-slim-bookworm AS build
WORKDIR /build
# The dependencies get a layer of their own, built against empty files, so that an edit of our code
# does not build them again. Our own empty crate is then removed, or cargo would take it for current.
COPY Cargo.toml Cargo.lock ./
COPY .cargo .cargo
RUN mkdir -p src benches/speed \
    && touch src/lib.rs \
    && echo 'fn main() {}' | tee src/main.rs >benches/speed/main.rs \
    && cargo build --release --locked \
    && cargo clean --release --package sdd-coverage
COPY build.rs ./
COPY migrations migrations
COPY src src
RUN cargo build --release --locked

# Gathers the files of the image in /image: three programs, and the libraries that they load. git dates
# the entries and reads old revisions. BusyBox is the shell for HEALTHCHECK and for CI jobs.
FROM debian:12.11-slim AS gather
RUN apt-get update && apt-get install --yes --no-install-recommends busybox git
COPY --from=build /build/target/release/sdd-coverage /usr/local/bin/
WORKDIR /image
RUN programs='/usr/local/bin/sdd-coverage /usr/bin/git /usr/bin/busybox' \
    && libraries=$(ldd $programs | awk '/\(0x/ && $(NF - 1) ~ /^\// { print $(NF - 1) }' | sort -u) \
    && cp --parents --dereference $programs $libraries . \
    && mkdir bin dev etc && mkdir --mode 1777 tmp \
    && for tool in $(busybox --list); do ln -s /usr/bin/busybox "bin/$tool"; done \
    && ln -s /bin/env usr/bin/env \
    # Another user may own the mounted project.
    && git config --file etc/gitconfig safe.directory '*'
# This project is served when nothing is mounted over it. .dockerignore lets git's list of tracked
# files through, so that any other file can be removed here.
COPY . /context
RUN cd /context \
    && if [ -f .git/index ]; then git init --quiet && git clean -dffxq; fi \
    && mkdir /image/workspace \
    && cp -R requirements.yaml tasks.yaml src tests /image/workspace

FROM scratch
COPY --from=gather /image /
WORKDIR /workspace
USER 1000:1000
# The index stays out of the project, which replicas may share. No port is set, so that API_PORT can be.
# @req SCS-OPS-004
ENV SDD_HOST=0.0.0.0 SDD_INDEX=/tmp/sdd-coverage/index.db PATH=/usr/local/bin:/usr/bin:/bin
EXPOSE 4010
HEALTHCHECK --start-period=10s CMD for port in "$SDD_PORT" "$API_PORT" 4010; do case "$port" in ''|*[!0-9]*) ;; *) wget -q -O - "http://127.0.0.1:$port/healthcheck" | grep -q '"healthy"'; exit ;; esac; done
ENTRYPOINT ["sdd-coverage"]
CMD ["serve"]
