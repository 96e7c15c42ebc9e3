--TEST--
Waiting for a task does not use up max_execution_time, as the task's own sleep does not
--SKIPIF--
<?php

ob_start();
phpinfo(INFO_GENERAL);
if (str_contains(ob_get_clean(), 'Zend Max Execution Timers => enabled')) {
    exit('skip this PHP counts real time, sleep included');
}
?>
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$fetch = fn (callable $task) => (new OffloadManager())->fetchCached('key', 60, $task, ['background_timeout' => 60])->getData();
$leader = new Fork(fn () => $fetch(fn () => LightCache::set('started', true) && sleep(2) === 0 ? 'leader' : null));
Wait::until(fn () => LightCache::get('started'), 'the leader');
set_time_limit(1);
Show::fact('the waiter gets', $fetch(fn () => 'own'));
Show::fact('the leader gets', $leader->result());
?>
--EXPECT--
the waiter gets: "leader"
the leader gets: "leader"
