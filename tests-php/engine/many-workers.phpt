--TEST--
1,000 workers at once count exactly, and past the last seat only locks are refused
--INI--
zm_cache.memory=60M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;
use ZM\Store\Lock\SpinLock;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$workers = 1000;
$children = [];
for ($i = 0; $i < $workers; $i++) {
    $children[] = $pid = pcntl_fork();
    if ($pid === 0) {
        WorkerCache::set($i, [$i]);
        $isRight = WorkerCache::get($i) === [$i];
        $outcome = @SpinLock::tryLock("lock $i") ? 'locked' : error_get_last()['message'];
        WorkerCache::add($isRight ? $outcome : 'wrong', 1);
        LightCache::increment('ready');
        sleep(120);
        exit;
    }
}
Wait::until(fn () => LightCache::get('ready') === $workers, 'every worker', 110);
$status = Status::get();
$refused = WorkerCache::get('zm_cache: cannot take the lock: too many processes use the table; raise zm_cache.memory');
Show::fact('processes', $status['processes']);
Show::fact('most processes', $status['max_processes']);
Show::fact('workers counted', WorkerCache::get('locked') + $refused);
Show::fact('some locks were refused', $refused > 0);
Show::fact('over 900 locks', $status['locks'] > 900);
Show::fact('Status counts each lock', $status['locks'] === WorkerCache::get('locked'));
array_map(fn (int $pid) => $pid > 0 && posix_kill($pid, SIGKILL) && pcntl_waitpid($pid, $ignored), $children);
Show::fact('a lock after the kills', SpinLock::tryLock('lock 1'));
Show::fact('locks', Status::get()['locks']);
Show::fact('faults in the table', Status::verify());
?>
--EXPECT--
processes: 960
most processes: 960
workers counted: 1000
some locks were refused: true
over 900 locks: true
Status counts each lock: true
a lock after the kills: true
locks: 1
faults in the table: []
