class Heap:
    def __init__(self, capacity):
        self.items = [0] * capacity
        self.size = 0

    def is_empty(self):
        return self.size == 0

    def parent(self, at):
        return (at - 1) // 2

    def left(self, at):
        return 2 * at + 1

    def less(self, a, b):
        return self.items[a] < self.items[b]

    def swap(self, a, b):
        self.items[a], self.items[b] = self.items[b], self.items[a]

    def add(self, item):
        at = self.size
        self.items[at] = item
        self.size += 1
        while at > 0 and self.less(at, self.parent(at)):
            self.swap(at, self.parent(at))
            at = self.parent(at)

    def take(self):
        least = self.items[0]
        self.size -= 1
        self.swap(0, self.size)
        at = 0
        while self.left(at) < self.size:
            child = self.left(at)
            if child + 1 < self.size and self.less(child + 1, child):
                child += 1
            if not self.less(child, at):
                break
            self.swap(at, child)
            at = child
        return least


def sorted_sum(count):
    heap = Heap(count)
    for i in range(count):
        heap.add(i * 7919 % 100003)
    total = 0
    while not heap.is_empty():
        total = (total * 31 + heap.take()) % 1000003
    return total


def simulate(events):
    heap = Heap(100)
    for i in range(100):
        heap.add(i)
    now = 0
    for i in range(events):
        now = heap.take()
        heap.add(now + i * 31 % 97 + 1)
    return now


print(sorted_sum(40000))
print(simulate(60000))
