--TEST--
Seeded graphs of objects come back as from unserialize(serialize()), by the same hooks, where they are lent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

// One request can be lent only so many values.
$fpm = new Fpm(['max_execution_time' => 0], workers: 1);
$page = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    foreach (range($_GET['i'] * 20 + 1, $_GET['i'] * 20 + 20) as $seed) {
        foreach (ZM\Cache\Test\RandomObjects::check($seed) as $difference) {
            echo "seed $seed: $difference\n";
        }
    }
    PHP);
foreach ($fpm->getMany($page, Stress::size(short: 75, long: 5000), 1) as $response) {
    echo $response->text();
}
Show::fact('faults in the table', json_decode($fpm->get($fpm->page('echo json_encode(ZM\Cache\Status::verify());'))));
?>
--EXPECT--
faults in the table: []
