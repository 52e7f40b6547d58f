// MockK mocks a final class and an object, hides no race, and orders what a test can learn through it.
import io.mockk.*
import kotlin.concurrent.thread

class Box(var value: Int)

class Shop {
    var sold = 0
    fun find(name: String): Box = Box(name.length)
    fun done(box: Box) {}
    fun sell() { sold++ }
}

object Rates {
    fun of(currency: String) = currency.length
}

var behindMock = 0

fun apart(work: () -> Unit) {
    listOf(thread { work() }, thread { Thread.sleep(2000); work() }).forEach { it.join() }
}

fun main() {
    val shop = mockk<Shop>(relaxUnitFun = true)
    every { shop.find("tea") } returns Box(1)
    apart { shop.find("tea"); behindMock++; shop.find("tea") }
    val spy = spyk(Shop())
    apart { spy.sell() }

    val reader = thread { Thread.sleep(2000); println(shop.find("jam").value) }
    every { shop.find("jam") } returns Box(2)
    reader.join()

    thread { shop.done(Box(3)) }
    val box = slot<Box>()
    verify(timeout = 20_000) { shop.done(capture(box)) }
    println(box.captured.value)

    mockkObject(Rates)
    every { Rates.of("EUR") } returns 4
    println("${Rates.of("EUR")} ${Rates.of("pound")}")
}
