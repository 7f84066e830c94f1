# The build context is a folder with the archive that `mvn package` builds:
#   docker build -t ratectl -f rules/examples/docker/Dockerfile shell/target

FROM eclipse-temurin:17-jre AS unpacked
COPY ratectl-*.tar.gz /archive/
RUN mkdir /opt/ratectl && tar -xzf /archive/ratectl-*.tar.gz -C /opt/ratectl --strip-components=1

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --create-home ratectl
COPY --from=unpacked /opt/ratectl /opt/ratectl
ENV PATH=/opt/ratectl/bin:$PATH JAVA_OPTS=-Xmx256m RATECTL_ARCHIVE=off
USER 10001
EXPOSE 8080 9090
ENTRYPOINT ["ratectl"]
CMD ["serve"]
