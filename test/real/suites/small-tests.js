/** One-method JUnit 4 classes, for builds in which the tool is what is tested. */
const BODIES = {
  racy: 'Thread other = new Thread(() -> count++); other.start(); count++; other.join();',
  clean: 'Thread other = new Thread(() -> count++); other.start(); other.join(); count++;',
  failing: 'org.junit.Assert.fail();',
  stuck: 'new java.util.concurrent.CountDownLatch(1).await();',
};

/** Returns an entry for `workspace`. `first` is a statement that comes before the body. */
export function smallTest(module, name, kind, first = '') {
  const source = `package shop;
    public class ${name} {
      int count;
      @org.junit.Test public void runs() throws Exception { ${first} ${BODIES[kind]} }
    }`;
  return { [`${module}/src/test/java/shop/${name}.java`]: source };
}

export function assertsProperty(name, value) {
  return `org.junit.Assert.assertEquals("${value}", System.getProperty("${name}"));`;
}

export function subjectsOf({ findings }) {
  return findings.map(({ variable, kind }) => variable ?? kind).toSorted();
}
