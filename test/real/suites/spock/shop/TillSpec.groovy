package shop

import spock.lang.Specification

class TillSpec extends Specification {
    int sales

    def "two tills count sales"() {
        when:
        def other = Thread.start { sales++ }
        sales++
        other.join()

        then:
        sales > 0
    }

    def "#a and #b add up"() {
        expect:
        a + b == 3

        where:
        a | b
        1 | 2
        2 | 2
    }

    def "draws a receipt"() {
        expect:
        Lacking.draw()
    }

    def "calls a mock from two threads"() {
        given:
        Runnable bell = Mock()

        when:
        def other = Thread.start { bell.run() }
        bell.run()
        other.join()

        then:
        2 * bell.run()
    }
}
