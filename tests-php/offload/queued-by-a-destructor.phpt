--TEST--
What the destructor of a replaced task queues stays queued
--FILE--
<?php

declare(strict_types=1);

use Aol\Offload\OffloadManager;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$manager = new OffloadManager();
$witness = new class ($manager) {
    public function __construct(private $manager)
    {
    }

    public function __destruct()
    {
        $this->manager->queue('destructor', fn () => 'queued');
    }
};
$manager->queue('replaced', fn () => $witness);
unset($witness);
$manager->queue('replaced', fn () => 'second');
Show::fact('drain', $manager->drain());
?>
--EXPECT--
drain: {"replaced":"second","destructor":"queued"}
