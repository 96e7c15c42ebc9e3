--TEST--
Coroutines that wait for one key yield, so that its task and other keys go on
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('SWOOLE_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

echo Php::run(<<<'PHP'
    $manager = new Aol\Offload\OffloadManager(null, null, ['background_timeout' => 3600]);
    $answers = [];
    Swoole\Coroutine\run(function () use ($manager, &$answers) {
        $gate = new Swoole\Coroutine\Channel();
        $task = function () use ($manager, $gate) {
            echo $manager->fetch('slow', fn ($run) => $run->setBad() ?? "the task does not wait for itself\n")->getData();
            return $gate->pop();
        };
        for ($i = 0; $i < 20; $i++) {
            go(function () use ($manager, $task, &$answers) {
                $answers[] = $manager->fetch('slow', $task)->getData();
            });
        }
        echo $manager->fetch('other', fn () => "other keys go on\n")->getData();
        $gate->push('shared');
    });
    echo json_encode(array_count_values($answers));
    PHP, ['extension' => getenv('SWOOLE_SO')])->output();
?>
--EXPECT--
the task does not wait for itself
other keys go on
{"shared":20}
