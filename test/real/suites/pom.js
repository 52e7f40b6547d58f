/** The POMs of the sample projects. */
export function pom(name, body) {
  return `<project><modelVersion>4.0.0</modelVersion>
    <groupId>shop</groupId><artifactId>${name}</artifactId><version>1</version>${body}</project>`;
}

/** Each is `group:artifact:version`. */
export function testDependencies(coordinates) {
  const elements = coordinates.map((each) => {
    const [group, artifact, version] = each.split(':');
    return `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId>
      <version>${version}</version><scope>test</scope></dependency>`;
  });
  return `<dependencies>${elements.join('')}</dependencies>`;
}
