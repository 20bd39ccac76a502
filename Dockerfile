# This image has not been built or run by the project's tests.
# docs/operating.md shows how to run it.

FROM maven:3.9-eclipse-temurin-25 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -pl cli -am -Dmaven.test.skip verify \
    && mkdir /opt/gosh \
    && tar -xzf cli/target/gosh-*.tar.gz --strip-components=1 -C /opt/gosh

FROM eclipse-temurin:25-jdk
COPY --from=build /opt/gosh /opt/gosh
RUN useradd --system --uid 10001 gosh && install -d -o gosh -m 700 /data
USER gosh
# Beyond loopback the server starts only with TLS and a token, or with GOSH_INSECURE=true and then
# any tokens that it is given.
ENV GOSH_HOST=0.0.0.0 GOSH_DATA_DIR=/data
VOLUME /data
EXPOSE 50051
ENTRYPOINT ["/opt/gosh/bin/gosh"]
CMD ["serve"]
