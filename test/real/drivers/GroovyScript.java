import groovy.lang.GroovyShell;

/** Groovy compiles a script, and links its calls with invokedynamic. */
public class GroovyScript {
    public static void main(String[] args) {
        System.out.println(new GroovyShell().evaluate("""
                class Item { String name; BigDecimal price }
                def items = ['tea', 'mug', 'kettle'].collect { new Item(name: it, price: it.size() * 1.5) }
                def total = 0
                Thread.start { total = items*.price.sum() }.join()
                "${items.groupBy { it.name.size() }.collectEntries { k, v -> [k, v*.name] }} $total"
                """));
    }
}
