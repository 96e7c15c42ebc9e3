--TEST--
savePersistence() first runs the framework's @OnSave handlers, where its classes can be loaded
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo $file->run(<<<'PHP'
    spl_autoload_register(fn (string $class) => match ($class) {
        'ZM\Annotation\Swoole\OnSave' => eval('namespace ZM\Annotation\Swoole; class OnSave {}'),
        'ZM\Event\EventDispatcher' => eval('namespace ZM\Event; class EventDispatcher {
            public function __construct(private string $event) {}
            public function dispatchEvents() { $GLOBALS["handler"]($this->event); }
        }'),
        default => null,
    });
    $saved = fn () => json_decode(file_get_contents($GLOBALS['argv'][1]))->k;

    $handler = fn (string $event) => LightCache::set('k', $event, -2);
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('what the handler set', $saved());

    $handler = fn () => LightCache::set('k', 'nested') && LightCache::savePersistence();
    Show::fact('saved by a handler that saves', LightCache::savePersistence());
    Show::fact('what it set', $saved());

    $handler = fn () => LightCache::set('k', 'thrown') && throw new LogicException('from a handler');
    Show::attempt('a handler that throws', LightCache::savePersistence(...));
    Show::fact('what it set', $saved());

    eval('namespace ZM; class Framework {}');
    eval('namespace ZM\Utils\Manager; class WorkerManager {
        public static function sendActionToWorker(int $worker, string $action, $data) { echo "$action to $worker\n"; }
    }');
    define('MAIN_WORKER', 0);
    function server() {
        return new class { public function getWorkerId() { return $GLOBALS['worker']; } };
    }
    $handler = fn () => print "handled here\n";
    foreach ([2, 0] as $worker) {
        LightCache::set('k', $worker);
        Show::fact("saved in worker $worker", LightCache::savePersistence());
        Show::fact('in the file', $saved());
    }
    PHP);
?>
--EXPECT--
saved: true
what the handler set: "ZM\\Annotation\\Swoole\\OnSave"
saved by a handler that saves: true
what it set: "nested"
a handler that throws: LogicException: from a handler
what it set: "thrown"
save_persistence to 0
saved in worker 2: true
in the file: 2
handled here
saved in worker 0: true
in the file: 0
