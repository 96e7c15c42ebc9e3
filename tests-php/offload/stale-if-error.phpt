--TEST--
With stale_if_error, a task that fails gives the last good result, unless that is gone
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\Deferred\OffloadDeferred;
use Aol\Offload\OffloadManager;
use Aol\Offload\OffloadRun;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

ini_set('error_log', $log = TempDir::create() . '/log');
$offload = new OffloadManager(null, null, ['ttl_fresh' => 60, 'force' => true]);
$throws = fn () => throw new DomainException('down');
$tasks = [
    'succeeds' => fn () => 'new',
    'throws' => $throws,
    'is bad' => fn (OffloadRun $run) => $run->setBad() ?? 'bad',
    'throws later' => fn () => new OffloadDeferred($throws),
    'is bad later' => fn (OffloadRun $run) => new OffloadDeferred(fn () => $run->setBad() ?? 'bad'),
    'throws after a delete' => fn () => [$offload->getCache()->delete(['key']), $throws()],
    'throws after the end' => fn () => [$offload->getCache()->set('key', 'brief', 0, 0.001), usleep(20_000), $throws()],
];
foreach ([true, false] as $isOn) {
    echo $isOn ? "with the option\n" : "without\n";
    foreach ($tasks as $label => $task) {
        $offload->getCache()->set('key', 'good', 60, 0);
        Show::attempt("  $label", function () use ($offload, $task, $isOn): array {
            $result = $offload->fetch('key', $task, ['stale_if_error' => $isOn]);
            return [$result->getDeferred()->wait(), $result->getData(), $result->isStale()];
        });
    }
}
preg_match_all('/offload task "key" failed: (\w+ \w+ \w+|\w+)/', file_get_contents($log), $logged);
Show::fact('logged', $logged[1]);
?>
--EXPECT--
with the option
  succeeds: ["new","new",false]
  throws: ["good","good",true]
  is bad: ["good","good",true]
  throws later: ["good","good",true]
  is bad later: ["good","good",true]
  throws after a delete: DomainException: down
  throws after the end: DomainException: down
without
  succeeds: ["new","new",false]
  throws: DomainException: down
  is bad: ["bad","bad",false]
  throws later: DomainException: down
  is bad later: ["bad","bad",false]
  throws after a delete: DomainException: down
  throws after the end: DomainException: down
logged: ["DomainException","it called setBad","DomainException","it called setBad"]
