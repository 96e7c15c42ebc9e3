--TEST--
An Apache worker that is told to stop in the middle of a write leaves no lock behind
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessApache();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(threads: 1);
$writer = $apache->page(<<<'PHP'
    $value = str_repeat('x', 4 << 20);
    ZM\Store\WorkerCache::set("writer $_GET[round]", getmypid());
    while (ZM\Store\WorkerCache::set('key', $value));
    PHP);
$pidPage = $apache->page('echo ZM\Store\WorkerCache::get("writer $_GET[round]");');
$check = $apache->page('echo json_encode([ZM\Store\WorkerCache::set("key", 1), ZM\Cache\Status::verify()]), "\n";');
for ($round = 0; $round < 3; $round++) {
    $client = new Fork(fn () => @file_get_contents("$writer?round=$round"));
    $pid = Wait::until(fn () => (int) file_get_contents("$pidPage?round=$round"), 'the writer');
    posix_kill($pid, SIGTERM);
    $client->wait();
    Wait::untilGone($pid);
    echo "round $round, a write and faults: ", file_get_contents($check);
}
?>
--EXPECT--
round 0, a write and faults: [true,[]]
round 1, a write and faults: [true,[]]
round 2, a write and faults: [true,[]]
