// These classes publish through fences and plain reads, and still order as they document.
// expect: clean
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;

public class FencedCollectionsPublish {
    static class Item implements Comparable<Item> {
        int weight;

        Item(int weight) {
            this.weight = weight;
        }

        @Override
        public int compareTo(Item other) {
            return weight - other.weight;
        }
    }

    static void skipList() {
        ConcurrentSkipListMap<Item, Item> map = new ConcurrentSkipListMap<>();
        for (int t = 0; t < 3; t++) {
            int first = t;
            new Thread(() -> {
                for (int i = first; i < 60; i += 3) map.put(new Item(i), new Item(2 * i));
            }).start();
        }
        int sum = 0;
        for (int taken = 0; taken < 60; Thread.yield()) {
            for (Map.Entry<Item, Item> entry : map.tailMap(new Item(0)).entrySet()) {
                sum += entry.getKey().weight + entry.getValue().weight;
                map.remove(entry.getKey());
                taken++;
            }
        }
        System.out.println(sum);
    }

    static void queue(Queue<Item> queue) {
        new Thread(() -> {
            for (int i = 0; i < 10; i++) queue.add(new Item(i));
        }).start();
        int sum = 0;
        for (int taken = 0; taken < 10; Thread.yield()) {
            Item item = queue.poll();
            if (item == null) continue;
            sum += item.weight;
            taken++;
        }
        System.out.println(sum);
    }

    static void submissions() throws Exception {
        ForkJoinPool pool = new ForkJoinPool(3);
        List<Future<Item>> results = new ArrayList<>();
        for (int i = 0; i < 600; i++) {
            Item item = new Item(i);
            results.add(pool.submit(() -> new Item(++item.weight)));
        }
        int sum = 0;
        for (Future<Item> result : results) sum += result.get().weight;
        System.out.println(sum);
    }

    public static void main(String[] args) throws Exception {
        skipList();
        queue(new ConcurrentLinkedDeque<>());
        queue(new LinkedTransferQueue<>());
        queue(new PriorityBlockingQueue<>());
        submissions();
    }
}
