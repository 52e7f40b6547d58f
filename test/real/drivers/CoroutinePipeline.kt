import kotlinx.coroutines.*
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.*
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock

/** Plain fields, which only the library's channels, mutex and dispatchers order. */
class Parcel(var weight: Int)

fun main() = runBlocking {
    val belt = Channel<Parcel>(4)
    val mutex = Mutex()
    val total = Parcel(0)
    val packers = List(3) {
        launch(Dispatchers.Default) {
            for (parcel in belt) {
                parcel.weight *= 2
                yield()
                mutex.withLock { total.weight += parcel.weight }
            }
        }
    }
    withContext(Dispatchers.IO) { repeat(100) { belt.send(Parcel(it)) } }
    belt.close()
    packers.joinAll()
    println("total ${total.weight}")
    println((1..8).map { async(Dispatchers.Default) { delay(5L * it); it * it } }.awaitAll())
    println((1..20).asFlow().map { Parcel(it) }.flowOn(Dispatchers.Default).map { it.weight }.toList())
    println(withTimeoutOrNull(50) { awaitCancellation() })
}
